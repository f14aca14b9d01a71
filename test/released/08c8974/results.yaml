# Written by record.js from the build of 08c8974. Never edit it.
design --f1 1GHz --f2 3GHz --coupling 10 --overcouple 0.5 --z0 50 --phase-tolerance 1 --points 401 --out ideal.s4p --plot ideal.png --force:
  status: 0
  files: ideal.png ideal.s4p
  design: 45 °, 100.18 Ω, 49.908 Ω, 100.18 Ω, 49.908 Ω
  band 1: 1000 MHz, shift 0 %, peak 9.5 dB; 751.99 MHz (coupling) to 1163.4 MHz (coupling), 41.14 %
  band 2: 3000 MHz, shift 0 %, peak 9.5 dB; 2836.6 MHz (coupling) to 3248 MHz (coupling), 13.713 %
design --f1 2.4GHz --f2 5.8GHz --coupling 10 --overcouple 0.5 --eps-r 2.33 --height 1.575 --thickness 35um:
  status: 0
  design: 52.683 °, 153.3 Ω, 76.369 Ω, 89.075 Ω, 44.374 Ω
  band 1: 2400 MHz, shift 0 %, peak 9.5 dB; 1805.3 MHz (coupling) to 2773.7 MHz (coupling), 40.351 %
  band 2: 5800 MHz, shift 0 %, peak 9.5 dB; 5426.3 MHz (coupling) to 6394.7 MHz (coupling), 16.697 %
capture sim --plan prototype-0p9-1p8 --seed 3 --out unit.s4p:
  status: 0
  files: unit.s4p
  sweep: 801 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --start 0.5GHz --stop 2GHz --points 51 --sweep-type log --if-bandwidth 1kHz --power -5 --averages 2 --channel 1 --timeout 60 --wiring 1,3,2,4 --system-z0 50 --trace link.log --out swept.s4p --force:
  status: 0
  files: link.log swept.s4p
  sweep: 51 points, 500 MHz to 2000 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --segment 0.8GHz:1GHz:11 --segment 1.7GHz:1.9GHz:21 --out segments.ts:
  status: 0
  files: segments.ts
  sweep: 32 points, 800 MHz to 1900 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --plan plans/sweep.yaml --guided --out guided.s4p:
  status: 0
  files: guided.s4p guided_P1P2.s2p guided_P1P3.s2p guided_P1P4.s2p guided_P2P3.s2p guided_P2P4.s2p guided_P4P3.s2p
  sweep: 401 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --plan plans/segments.yaml --out planned.csv:
  status: 0
  files: planned.csv
  sweep: 16 points, 800 MHz to 1900 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --plan prototype-0p9-1p8 --keep-sweep --out kept.s4p:
  status: 0
  files: kept.s4p
  sweep: 801 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
doctor sim:
  status: 0
  correction: on
simulate --dut em.s4p --model E5071C --port-count 4 --calibrated-ports 1,2 --noise-floor off --sweep-time 1ms --seed 2 --host 127.0.0.1 --socket-port 0 --vxi11-port 0 --telnet-port 0 --prologix-port 0:
  status: serves
  model: E5071C
simulate --plan prototype-2p4-5p8 --stretch 1 --loss off --feed-delay 10ps --fault late --socket-port 0:
  status: serves
  model: E5071A
bench sim --plan prototype-0p9-1p8 --out bench --port 0 --host 127.0.0.1 --token 0123456789abcdef:
  status: serves
  files: bench/bench.json bench/plan-a5dcd5f58303.yaml
inspect em.s4p --at 900MHz:
  status: 0
  sweep: 801 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
  first column: -0.0451 x 0.01473 x, -0.25711 x -0.94413 x, 0.18851 x -0.05411 x, 0.01159 x -0.012 x
inspect bare.csv --term S11 --values dB --frequency-unit MHz --file-z0 75 --sort-frequencies --at 0.9G:
  status: 0
  sweep: 3 points, 800 MHz to 1000 MHz
  reference: 75 Ω
  first column: 0.0866 x 0.05 x
inspect cases/06_unit_P1P2.s2p cases/06_unit_P1P3.s2p cases/06_unit_P1P4.s2p --port-count 4 --at 2GHz:
  status: 0
  sweep: 5 points, 1800 MHz to 2200 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
  first column: 0.01778 x 0 x, 0 x -0.70388 x, -0.69183 x 0 x, 0.03162 x 0 x
convert em.s4p --ports 1,3,2,4 --z0 75 --start 0.6GHz --stop 2.4GHz --format ma --touchstone 2 --out turned.s4p --force:
  status: 0
  files: turned.s4p
  sweep: 601 points, 600 MHz to 2400 MHz
  reference: 75 Ω, 75 Ω, 75 Ω, 75 Ω
inspect turned.s4p --at 900MHz:
  status: 0
  sweep: 601 points, 600 MHz to 2400 MHz
  reference: 75 Ω, 75 Ω, 75 Ω, 75 Ω
  first column: -0.38987 x 0.09497 x, 0.15906 x -0.03932 x, -0.21591 x -0.87101 x, -0.02186 x -0.0688 x
convert em.s4p --format db --out em.csv:
  status: 0
  files: em.csv
  sweep: 801 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
convert cases/03_unit_S11.csv cases/03_unit_S21.csv cases/03_unit_S31.csv cases/03_unit_S41.csv --pair 1 --pair 1,2 --pair 1,3 --pair 1,4 --out traces.s4p:
  status: 0
  files: traces.s4p
  sweep: 5 points, 1800 MHz to 2200 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
inspect traces.s4p --at 2GHz:
  status: 0
  sweep: 5 points, 1800 MHz to 2200 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
  first column: 0.01778 x 0 x, 0 x -0.70388 x, -0.69183 x 0 x, 0.03162 x 0 x
compare em.s4p --plan prototype-0p9-1p8 --overlay Unit=unit.s4p --board-model --out report --svg --pdf report.pdf --photo ideal.png:
  status: 0
  files: report.pdf report/figure.png report/figure.svg report/report.html report/result.json
  band 1: 860.88 MHz, shift -4.3467 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 962.59 MHz (coupling), 25.959 %
  band 2: 1908.4 MHz, shift 6.024 %, peak 15.077 dB; 1812.2 MHz (coupling) to 2072.4 MHz (coupling), 13.634 %
compare turned.s4p --f1 900MHz --f2 1.8GHz --coupling 14.5 --overcouple 0.5 --z0 50 --ports 1,3,2,4:
  status: 0
  band 1: 861.04 MHz, shift -4.3291 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 962.59 MHz (coupling), 25.954 %
  band 2: 1908.3 MHz, shift 6.0149 %, peak 15.077 dB; no passband
compare em.s4p --plan plans/loose.yaml --port-extension 10ps:
  status: 0
  band 1: 860.88 MHz, shift -4.3467 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 978.16 MHz (returnLoss), 27.768 %
  band 2: 1908.4 MHz, shift 6.024 %, peak 15.077 dB; 1733 MHz (coupling) to 2191.9 MHz (coupling), 24.049 %
compare unit.s4p --plan plans/impedances.yaml:
  status: 0
  band 1: 917.34 MHz, shift 1.9263 %, peak 14.575 dB; 649.9 MHz (coupling) to 1063.2 MHz (returnLoss), 45.059 %
  band 2: 1835.6 MHz, shift 1.9753 %, peak 14.607 dB; 1690.6 MHz (returnLoss) to 2099.3 MHz (coupling), 22.268 %
compare em.csv --plan plans/file.yaml:
  status: 0
  band 1: 900 MHz, shift -4.4409e-14 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 977.91 MHz (coupling), 26.532 %
  band 2: 1900 MHz, shift 0 %, peak 15.077 dB; 1812.2 MHz (coupling) to 2072.4 MHz (coupling), 13.694 %
compare coupled.s4p --plan plans/coupled-line.yaml:
  status: 0
  band 1: 510 MHz, shift 2 %, peak 20 dB; 400.39 MHz (coupling) to 619.61 MHz (coupling), 42.985 %
compare hybrid.s4p --plan plans/branch-line.yaml:
  status: 0
  band 1: 2057.8 MHz, shift 2.8892 %, peak 3.2109 dB; 1863.9 MHz (returnLoss) to 2256.1 MHz (returnLoss), 19.059 %
test unit.s4p --plan prototype-0p9-1p8:
  status: 0
  verdict: pass
  units: unit.s4p pass
  band 1: 917.43 MHz, shift 1.9371 %, peak 14.575 dB; 782.77 MHz (coupling) to 1011.7 MHz (coupling), 24.952 %
  band 2: 1835.5 MHz, shift 1.9703 %, peak 14.607 dB; 1710.8 MHz (coupling) to 2039.9 MHz (coupling), 17.929 %
  band1.passband: pass
  band1.maxShiftPercent: pass 1.9371 %
  band1.minBandwidthPercent: pass 24.952 %
  band1.coverLow: pass 782.77 MHz
  band1.coverHigh: pass 1011.7 MHz
  band2.passband: pass
  band2.maxShiftPercent: pass 1.9703 %
  band2.minBandwidthPercent: pass 17.929 %
test em.s4p --plan plans/limits.yaml --out passed --html --pdf:
  status: 0
  files: passed/report.html passed/result.json passed/units/em.html passed/units/em.pdf
  verdict: pass
  units: em.s4p pass
  band 1: 923.69 MHz, shift 2.6319 %, peak 14.109 dB; 630.62 MHz (coupling) to 977.91 MHz (coupling), 37.598 %
  band 2: 1908.4 MHz, shift 6.024 %, peak 15.077 dB; 1764.5 MHz (coupling) to 2140.9 MHz (coupling), 19.724 %
  band1.passband: pass
  band1.maxShiftPercent: pass 2.6319 %
  band1.minBandwidthPercent: pass 37.598 %
  band1.coverLow: pass 630.62 MHz
  band1.coverHigh: pass 977.91 MHz
  band1.minCoupling: pass 14.11 dB
  band1.maxCoupling: pass 14.703 dB
  band1.maxInsertionLoss: pass 0.20991 dB
  band1.minReturnLoss: pass 20.717 dB
  band1.minIsolation: pass 32.477 dB
  band1.minDirectivity: pass 17.905 dB
  band1.maxFlatness: pass 0.59275 dB
  band1.maxPhaseError: pass 0.68036 °
  band2.passband: pass
  band2.maxShiftPercent: pass 6.024 %
  band2.minBandwidthPercent: pass 19.724 %
  limitLine1: pass -19.53 dB
  limitLine2: pass -0.21113 dB
  golden1.S31.maxDeviationDb: pass 7.1054e-15 dB
  golden1.S31.maxDeviationDegrees: pass 2.052 °
test em.s4p --plan plans/tight.yaml --junit junit.xml --csv units.csv:
  status: 1
  files: junit.xml units.csv
  verdict: fail
  units: em.s4p fail
  band 1: 860.88 MHz, shift -4.3467 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 962.59 MHz (coupling), 25.959 %
  band 2: 1908.4 MHz, shift 6.024 %, peak 15.077 dB; 1812.2 MHz (coupling) to 2072.4 MHz (coupling), 13.634 %
  band1.passband: pass
  band1.maxShiftPercent: fail -4.3467 %
  band1.minBandwidthPercent: fail 25.959 %
  band1.coverLow: fail 739.12 MHz
  band1.coverHigh: fail 962.59 MHz
  band1.maxCoupling: fail 14.932 dB
  band1.minIsolation: fail 30.787 dB
  band2.passband: pass
  band2.maxShiftPercent: fail 6.024 %
  band2.minBandwidthPercent: fail 13.634 %
  limitLine1: fail -34.896 dB
test short-sweep.s4p --plan plans/coupled-line.yaml:
  status: 4
  verdict: inconclusive
  units: short-sweep.s4p inconclusive
  band 1: none, shift none; 400.39 MHz (coupling) to 600 MHz (sweep), 39.922 %
  band1.passband: pass
  band1.minIsolation: inconclusive
simulate-lot --plan prototype-0p9-1p8 --count 3 --seed 1 --defects 0 --points 401 --out lot:
  status: 0
  files: lot/labels.json lot/unit-1.s4p lot/unit-2.s4p lot/unit-3.s4p
  units: unit-1.s4p unit-2.s4p unit-3.s4p
test lot --plan plans/loose.yaml --threads 2 --out lot-report:
  status: 0
  files: lot-report/report.html lot-report/result.json
  verdict: pass
  units: unit-1.s4p pass, unit-2.s4p pass, unit-3.s4p pass
  band 1: 895.23 MHz, shift -0.53006 %, peak 14.575 dB; 585.72 MHz (coupling) to 1037.5 MHz (returnLoss), 50.466 %
  band 2: 1791.2 MHz, shift -0.48887 %, peak 14.609 dB; 1649.5 MHz (returnLoss) to 2097.2 MHz (coupling), 24.993 %
  band1.passband: pass
  band1.maxShiftPercent: pass -0.53006 %
  band1.minBandwidthPercent: pass 50.466 %
  band2.passband: pass
  band2.maxShiftPercent: pass -0.48887 %
  band2.minBandwidthPercent: pass 24.993 %
test --instrument sim --serial SN-0017 --plan plans/loose.yaml --out tray:
  status: 0
  files: tray/SN-0017.1.s4p tray/result.json tray/units/SN-0017.1.html
  verdict: pass
  units: SN-0017 pass
  band 1: 917.08 MHz, shift 1.8976 %, peak 14.576 dB; 599.91 MHz (coupling) to 1063.2 MHz (returnLoss), 50.522 %
  band 2: 1835.6 MHz, shift 1.9753 %, peak 14.609 dB; 1690.5 MHz (returnLoss) to 2149.1 MHz (coupling), 24.982 %
  band1.passband: pass
  band1.maxShiftPercent: pass 1.8976 %
  band1.minBandwidthPercent: pass 50.522 %
  band2.passband: pass
  band2.maxShiftPercent: pass 1.9753 %
  band2.minBandwidthPercent: pass 24.982 %
diagnose fault.s4p --plan prototype-2p4-5p8 --reference em-2p4.s4p --out diagnosis:
  status: 0
  files: diagnosis/diagnosis.html diagnosis/diagnosis.json diagnosis/diagnosis.png diagnosis/diagnosis.svg
  outcome: diagnosed
  cause: epsR 2.2016 x
  band 1: 2439.4 MHz, shift 1.6417 %, peak 9.2706 dB; 2046.9 MHz (coupling) to 2658.3 MHz (returnLoss), 25.063 %
  band 2: 5842.2 MHz, shift 0.72693 %, peak 9.6641 dB; 5599 MHz (coupling) to 6286.5 MHz (coupling), 11.769 %
inspect missing.s4p:
  status: 2
  error: file
inspect cut.s2p:
  status: 2
  error: format
compare em.s4p --plan plans/misspelt.yaml:
  status: 2
  error: plan
compare em.s4p --no-such-flag:
  status: 2
  error: usage
convert em.s4p --out em.csv:
  status: 2
  error: file
test coupled.s4p cut.s2p --plan plans/coupled-line.yaml:
  status: 2
  verdict: error
  units: coupled.s4p pass, cut.s2p error
  band 1: 510 MHz, shift 2 %, peak 20 dB; 400.39 MHz (coupling) to 619.61 MHz (coupling), 42.985 %
  band1.passband: pass
  band1.minIsolation: pass deep
doctor ./no-such-folder/tty --baud-rate 9600 --gpib-address 17:
  status: 3
  error: link
node library-08c8974.mjs:
  status: 0
  files: attempts/SN1.1.s4p library/figure.png library/report.html library/result.json saved.s4p
  verdict: pass
  error: file
  cause: epsR 2.2016 x
  band 1: 860.88 MHz, shift -4.3467 %; 739.12 MHz (returnLoss) to 978.16 MHz (returnLoss), 27.768 %
  band 2: 1908.4 MHz, shift 6.024 %; 1733 MHz (coupling) to 2191.9 MHz (coupling), 24.049 %
