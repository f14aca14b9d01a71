# Written by record.js from the build of c63e6db. Never edit it.
design --plan prototype-0p9-1p8 --figure design.pdf --panel impedances,coupling,board:
  status: 0
  files: design.pdf
  design: 60 °, 209.58 Ω, 143.14 Ω, 69.861 Ω, 47.714 Ω
  band 1: 900 MHz, shift 0 %, peak 14.5 dB; 756.07 MHz (coupling) to 998.35 MHz (coupling), 26.92 %
  band 2: 1800 MHz, shift 0 %, peak 14.5 dB; 1672.4 MHz (coupling) to 2014 MHz (coupling), 18.978 %
capture sim --sim-model ZNB8 --dut em.s4p --points 51 --out znb.s4p:
  status: 0
  files: znb.s4p
  sweep: 51 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --plan prototype-2p4-5p8 --points 401 --launches --out board.s4p:
  status: 0
  files: board.s4p
  sweep: 401 points, 1000 MHz to 7500 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
capture sim --plan prototype-2p4-5p8 --points 401 --coupon thru --out coupon.s2p:
  status: 0
  files: coupon.s2p
  sweep: 401 points, 1000 MHz to 7500 MHz
  reference: 50 Ω, 50 Ω
capture sim --plan plans/coupons.yaml --coupons --resume --bad-launch 2 --out bad.s4p:
  status: 0
  files: asked-thru.s2p bad.s4p bad_P1P2.s2p bad_P1P3.s2p bad_P1P4.s2p bad_P2P3.s2p bad_P2P4.s2p bad_P4P3.s2p
  sweep: 201 points, 100 MHz to 6000 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
doctor sim --sim-model E5071C --out doctor-report.json --force:
  status: 0
  files: doctor-report.json
  correction: on
doctor --replay doctor-report.json:
  status: 0
  correction: on
simulate --sim-model ZNB8 --analyzer-ports 2 --launches --socket-port 0 --hislip-port 0:
  status: serves
  model: ZNB8
inspect bare.csv --file-term S21 --values db --frequency-unit mhz --sort-frequencies --measured --at 900MHz:
  status: 0
  sweep: 3 points, 800 MHz to 1000 MHz
  reference: 50 Ω, 50 Ω
  first column: none, 0.0866 x 0.05 x
inspect cases/15_one_block.mdf --block 1 --simulated --at 1GHz:
  status: 0
  sweep: 2 points, 1000 MHz to 2000 MHz
  reference: 50 Ω, 50 Ω
  first column: 0.1 x 0 x, 0 x -0.70795 x
inspect cases/03_unit_S11.csv cases/03_unit_S21.csv cases/03_unit_S31.csv cases/03_unit_S41.csv --at 2GHz:
  status: 0
  sweep: 5 points, 1800 MHz to 2200 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
  first column: 0.01778 x 0 x, 0 x -0.70388 x, -0.69183 x 0 x, 0.03162 x 0 x
inspect cases/03_unit_S31.csv --pair 1,2,3 --at 2GHz:
  status: 0
  sweep: 5 points, 1800 MHz to 2200 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
  first column: none, none, -0.69183 x 0 x, none
plot Before=em.s4p After=unit.s4p --term S11,S31 --marker 900MHz --style paper --width 3.5in --figure-height 3in --font-size 7 --dpi 100 --black-and-white --columns 1 --title Trim --legend bottom-right --x-range 0.5GHz:2.2GHz --x-label Frequency --log-frequency --y-range -40:0 --y-label Level --out trim.png:
  status: 0
  files: trim.png
  Before S11: -26.476 dB
  Before S31: -14.15 dB
  After S11: -39.477 dB
  After S31: -14.579 dB
plot filter.s2p --term S11 --as db,phase,unwrapped,delay,vswr,smith,tdr --label Filter --split --out forms.svg:
  status: 0
  files: forms-db.svg forms-delay.svg forms-phase.svg forms-smith.svg forms-unwrapped.svg forms-vswr.svg
init divider.s3p --out guess.yaml --force:
  status: 0
  files: guess.yaml
  part: divider
  bands: 1020 MHz
init coupled.s4p:
  status: 0
  part: coupler
  bands: 510 MHz
compare em.s4p --plan plans/figure.yaml --figure figure.pdf --csv figure.csv --details:
  status: 0
  files: figure.csv figure.pdf
  band 1: 860.88 MHz, shift -4.3467 %, peak 14.109 dB; 739.12 MHz (returnLoss) to 962.59 MHz (coupling), 25.959 %
  band 2: 1908.4 MHz, shift 6.024 %, peak 15.077 dB; 1812.2 MHz (coupling) to 2072.4 MHz (coupling), 13.634 %
compare em.s4p --model unit.s4p --overlay-like-part Other=em.csv:
  status: 0
compare coupled.s4p --model coupled-line --f0 500MHz --coupling 20 --center coupling --coupling-tolerance 1 --isolation 30 --phase off:
  status: 0
  band 1: 510 MHz, shift 2 %, peak 20 dB; 356.53 MHz (coupling) to 663.47 MHz (coupling), 60.182 %
compare coupled.s4p --plan plans/limits.yaml:
  status: 0
  band 1: none, shift none; no passband
  band 2: none, shift none; no passband
compare ring.s4p --model rat-race --f0 2GHz --drive sum --phase-tolerance 10:
  status: 0
  band 1: 2060 MHz, shift 3 %; 1685.4 MHz (phase) to 2435.5 MHz (phase), 36.41 %
compare divider.s3p --model wilkinson --f0 1GHz --amplitude-balance 0.5:
  status: 0
  band 1: 1020 MHz, shift 2 %; 686.42 MHz (isolation) to 1353.6 MHz (isolation), 65.408 %
compare antenna.s1p --part antenna --f0 2.44GHz --return-loss 6:
  status: 0
  band 1: 2460 MHz, shift 0.81972 %; 2339 MHz (returnLoss) to 2587.2 MHz (returnLoss), 10.09 %
compare filter.s2p --part filter --f0 1GHz --drop 1:
  status: 0
  band 1: 1021.5 MHz, shift 2.1465 %; 967 MHz (insertionLoss) to 1075.9 MHz (insertionLoss), 10.665 %
compare board.s4p --plan prototype-2p4-5p8 --thru coupon.s2p --halves 1,2,1,2 --show-fixture:
  status: 0
  band 1: 2445.1 MHz, shift 1.8803 %, peak 9.6231 dB; 2093.1 MHz (coupling) to 2705.6 MHz (coupling), 25.049 %
  band 2: 5916.2 MHz, shift 2.0032 %, peak 9.679 dB; 5674.3 MHz (coupling) to 6231.6 MHz (coupling), 9.4199 %
calibrate raw.s2p --short raw-short.s2p --open raw-open.s2p --load raw-load.s2p --thru raw-thru.s2p --kit plans/kit.yaml --as-named --out calibrated.s2p --force:
  status: 0
  files: calibrated.s2p
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
inspect calibrated.s2p --at 1GHz:
  status: 0
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
  first column: 0.07285 x -0.17824 x, 0.9196 x 0.16234 x
calibrate guided_P1P2.s2p guided_P1P3.s2p guided_P1P4.s2p guided_P2P3.s2p guided_P2P4.s2p guided_P4P3.s2p --idle-load idle.s1p --out unloaded.s4p:
  status: 0
  files: unloaded.s4p
  sweep: 401 points, 300 MHz to 2700 MHz
  reference: 50 Ω, 50 Ω, 50 Ω, 50 Ω
calibrate --instrument sim --sim-model NanoVNA-H4 --plan plans/to-calibrate.yaml --out standards:
  status: 0
  files: standards/load.s1p standards/open.s1p standards/short.s1p standards/thru.s2p
deembed raw.s2p --fixture half.s2p --out known.s2p:
  status: 0
  files: known.s2p
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
  fixture: files, 400 ps, 400 ps
deembed raw.s2p --thru raw-thru.s2p --line raw-line.s2p=30mm --short raw-short.s2p --line-impedance 50 --switch-terms matched.s1p,matched.s1p --out trl.s2p:
  status: 0
  files: trl.s2p
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
  fixture: trl, 400 ps, 400 ps
inspect trl.s2p --at 1GHz:
  status: 0
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
  first column: 0.08034 x -0.17346 x, 0.91968 x 0.17346 x
deembed raw.s2p --open raw-open.s2p --out opened.s2p:
  status: 0
  files: opened.s2p
  sweep: 401 points, 500 MHz to 2500 MHz
  reference: 50 Ω, 50 Ω
  fixture: open, 399.76 ps, 399.76 ps
test guided_P1P2.s2p guided_P1P3.s2p guided_P1P4.s2p guided_P2P3.s2p guided_P2P4.s2p guided_P4P3.s2p --plan plans/idle-loads.yaml:
  status: 0
  verdict: pass
  units: guided pass
  spec1.minCoupling: pass 14.581 dB
  spec1.maxCoupling: pass 14.908 dB
test raw.s2p --plan plans/calibration.yaml:
  status: 0
  verdict: pass
  units: raw.s2p pass
  band 1: 1025.6 MHz, shift 2.5581 %; 918.76 MHz (insertionLoss) to 1132.4 MHz (insertionLoss), 20.832 %
  band1.passband: pass
  band1.maxShiftPercent: pass 2.5581 %
  band1.minBandwidthPercent: pass 20.832 %
  spec1.maxInsertionLoss: pass 0.76168 dB
  spec1.minGroupDelay: pass 1.3416 ns
  spec1.maxGroupDelay: pass 1.4893 ns
  spec1.maxGroupDelayVariation: pass 0.14774 ns
  spec2.minRejection: pass 15.682 dB
test raw.s2p --plan plans/trl.yaml:
  status: 0
  verdict: pass
  units: raw.s2p pass
  band 1: 1025.6 MHz, shift 2.5581 %; 918.73 MHz (insertionLoss) to 1132.4 MHz (insertionLoss), 20.837 %
  band1.passband: pass
  band1.maxShiftPercent: pass 2.5581 %
  band1.minBandwidthPercent: pass 20.837 %
test raw.s2p --plan plans/halves.yaml:
  status: 0
  verdict: pass
  units: raw.s2p pass
  band 1: 1025.6 MHz, shift 2.5583 %; 918.74 MHz (insertionLoss) to 1132.4 MHz (insertionLoss), 20.836 %
  band1.passband: pass
  band1.maxShiftPercent: pass 2.5583 %
  band1.minBandwidthPercent: pass 20.836 %
  golden1.S21.maxDeviationDb: pass 1.7561e-8 dB
test divider.s3p --plan plans/divider.yaml --html divider.html --pdf divider.pdf --company Acme --part-number D-1 --lot L42 --station 2 --operator Kim --notes None:
  status: 0
  files: divider.html divider.pdf
  verdict: pass
  units: divider.s3p pass
  band 1: 1020 MHz, shift 2 %; 686.42 MHz (isolation) to 1353.6 MHz (isolation), 65.408 %
  band1.passband: pass
  band1.maxShiftPercent: pass 2 %
  band1.minIsolation: pass 28.511 dB
  band1.maxAmplitudeBalance: pass 0 dB
  band1.maxVswr: pass 1.0769 x
  band1.maxVswr.S22: pass 1.0129 x
  band1.maxVswr.S33: pass 1.0129 x
  band1.ports.returnLoss: pass 28.632 dB
  band1.ports.isolation: pass 28.511 dB
test ring.s4p --plan plans/rat-race.yaml:
  status: 1
  verdict: fail
  units: ring.s4p fail
  band 1: 2060 MHz, shift 3 %; 1894.5 MHz (phase) to 2225.6 MHz (phase), 16.07 %
  band1.passband: pass
  band1.maxShiftPercent: fail 3 %
  band1.minBandwidthPercent: pass 16.07 %
  band1.ports.returnLoss: pass deep
  band1.ports.isolation: pass deep
test coupled.s4p --plan plans/specs.yaml:
  status: 0
  verdict: pass
  units: coupled.s4p pass
  spec1.minCoupling: pass 20 dB
  spec1.maxCoupling: pass 20.504 dB
  spec1.minDirectivity: pass 27.455 dB
  spec1.maxFlatness: pass 0.50354 dB
  spec2.maxInsertionLoss: pass 0.17492 dB
  spec2.minReturnLoss: pass 41.938 dB
  spec2.minReturnLoss.otherPorts: pass 41.938 dB
  spec2.maxPhaseError: pass 6.0822e-7 °
  spec2.maxVswr: pass 1.0161 x
  spec2.maxVswr.S22: pass 1.0161 x
test antenna.s1p --plan plans/antenna.yaml:
  status: 0
  verdict: pass
  units: antenna.s1p pass
  band 1: 2460 MHz, shift 0.81972 %; 2390.1 MHz (returnLoss) to 2532 MHz (returnLoss), 5.7672 %
  band1.passband: pass
  band1.maxShiftPercent: pass 0.81972 %
  band1.coverLow: pass 2390.1 MHz
  band1.coverHigh: pass 2532 MHz
  band1.ports.returnLoss: pass 19.635 dB
test filter.s2p --plan plans/any.yaml:
  status: 1
  verdict: fail
  units: filter.s2p fail
  limitLine1: pass -0.76147 dB
  limitLine2: fail -15.68 dB
diagnose fault.s4p --plan plans/board.yaml --reference em-2p4.s4p --reference-like-part:
  status: 0
  outcome: diagnosed
  cause: epsR 2.2016 x
  band 1: 2439.4 MHz, shift 1.6417 %, peak 9.2706 dB; 1889.2 MHz (coupling) to 2243.5 MHz (coupling), 14.524 %
  band 2: 5842.2 MHz, shift 0.72693 %, peak 9.6641 dB; 5423.8 MHz (coupling) to 6475.6 MHz (coupling), 18.003 %
node library-c63e6db.mjs:
  status: 0
  files: library-lot/report.html library-lot/result.json library.csv library.xml
  design: 45 °, 100.18 Ω, 49.908 Ω, 100.18 Ω, 49.908 Ω
  level: -0.57573 dB
