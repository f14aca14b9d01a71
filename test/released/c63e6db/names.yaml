# Written by record.js from the build of c63e6db. Never edit it.
flags:
  design: --f1= --f2= --coupling= --overcouple= --z0= --plan= --phase-tolerance= --eps-r= --height= --thickness= --out= --points= --figure= --plot= --force --json --style= --width= --figure-height= --font-size= --dpi= --black-and-white --panel= --columns= --split --title= --label= --legend= --x-range= --x-label= --log-frequency --y-range= --y-label=
  capture: --out= --plan= --guided --coupons --resume --force --json --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --sim-model= --dut= --launches --bad-launch= --coupon= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  doctor: --out= --force --replay= --json --channel= --timeout= --gpib-address= --baud-rate= --trace= --sim-model=
  simulate: --json --dut= --plan= --stretch= --loss= --feed-delay= --launches --bad-launch= --coupon= --noise-floor= --seed= --sim-model= --analyzer-ports= --calibrated-ports= --sweep-time= --fault= --variant= --host= --socket-port= --vxi11 --vxi11-port= --hislip-port= --telnet-port= --prologix-port= --serial-line --serial-device=
  bench: --plan= --out= --port= --host= --token= --json --company= --part-number= --lot= --station= --operator= --notes= --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --sim-model= --dut= --launches --bad-launch= --coupon= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  inspect: --at= --json --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  convert: --out= --format= --touchstone= --ports= --z0= --start= --stop= --force --json --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  compare: --plan= --overlay= --overlay-like-part= --show-fixture --board-model --out= --svg --pdf= --figure= --csv= --photo= --details --json --ports= --port-extension= --model= --part= --f0= --f1= --f2= --coupling= --overcouple= --z0= --drive= --center= --coupling-tolerance= --return-loss= --isolation= --phase= --phase-tolerance= --amplitude-balance= --drop= --fixture= --thru= --line= --short= --open= --switch-terms= --line-impedance= --halves= --style= --width= --figure-height= --font-size= --dpi= --black-and-white --panel= --columns= --split --title= --label= --legend= --x-range= --x-label= --log-frequency --y-range= --y-label= --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  test: --plan= --instrument= --serial= --out= --html --pdf --junit= --csv= --threads= --json --company= --part-number= --lot= --station= --operator= --notes= --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --sim-model= --dut= --launches --bad-launch= --coupon= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  simulate-lot: --plan= --out= --count= --seed= --defects= --points= --json
  diagnose: --plan= --reference= --reference-like-part --out= --json --ports= --port-extension= --model= --part= --f0= --f1= --f2= --coupling= --overcouple= --z0= --drive= --center= --coupling-tolerance= --return-loss= --isolation= --phase= --phase-tolerance= --amplitude-balance= --drop= --fixture= --thru= --line= --short= --open= --switch-terms= --line-impedance= --halves= --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  plot: --out= --term= --as= --marker= --json --style= --width= --figure-height= --font-size= --dpi= --black-and-white --panel= --columns= --split --title= --label= --legend= --x-range= --x-label= --log-frequency --y-range= --y-label= --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  init: --out= --force --json --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
  calibrate: --out= --short= --open= --load= --thru= --kit= --as-named --idle-load= --plan= --instrument= --resume --force --json --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --sim-model= --dut= --launches --bad-launch= --coupon= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  deembed: --out= --plan= --force --json --fixture= --thru= --line= --short= --open= --switch-terms= --line-impedance= --halves= --pair= --port-count= --file-term= --values= --frequency-unit= --file-z0= --sort-frequencies --block= --simulated --measured
exports:
  .: BandComparison:type Check:type Comparison:type Design:type Diagnosis:type Judgement:type Lot:type Network:type Passband:type Plan:type Unit:type Verdict:type VnaCompareError:function Warning:type capture:function compare:function dbAt:function design:function diagnose:function judge:function loadNetwork:function loadPlan:function saveAttempt:function saveNetwork:function testLot:function writeLot:function writeReport:function
  ./touchstone: Network:type ReadOptions:type Reading:type TermState:type VnaCompareError:function Warning:type WriteOptions:type readTouchstone:function writeTouchstone:function
  ./scpi: Reply:type ScpiSession:function Transport:type VnaCompareError:function asNumber:function asNumbers:function openTransport:function
  ./rpc: Program:type RpcClient:type XdrReader:type XdrValue:type connectRpc:function lookUpPort:function
planKeys:
  plan: model part part=coupler part=divider part=filter part=antenna part=any version version=1 name z0 calibration fixture ports portExtension portExtension=auto sweep center center=coupling center=match center=isolation center=passband criteria limits bands judgedPorts specs limitLines golden uncertainty board figure record
  plan.model: type type=dual-band f1 f2 coupling overcouple z0e1 z0o1 z0e2 z0o2 z0 type=coupled-line f0 type=branch-line type=rat-race drive drive=sum drive=difference type=wilkinson type=file path ports portExtension likePart
  plan.model.ports: input input=none through through=none coupled coupled=none isolated isolated=none output1 output1=none output2 output2=none output output=none
  plan.model.portExtension: input through coupled isolated output1 output2 output
  plan.calibration: short open load thru kit asNamed idleLoads
  plan.calibration.kit: short open load thru
  plan.calibration.kit.short: delay loss z0 l0 l1 l2 l3
  plan.calibration.kit.open: delay loss z0 c0 c1 c2 c3
  plan.calibration.kit.load: delay loss z0 resistance
  plan.calibration.kit.thru: delay loss z0
  plan.fixture: thru lines short open switchTerms lineImpedance files halves
  plan.fixture.lines: path extraLength
  plan.ports: input input=none through through=none coupled coupled=none isolated isolated=none output1 output1=none output2 output2=none output output=none
  plan.portExtension: input through coupled isolated output1 output2 output
  plan.sweep: start stop points ifBandwidth power averages type type=linear type=log segments
  plan.sweep.segments: start stop points
  plan.criteria: coupling coupling=off coupling=false couplingTolerance couplingTolerance=off couplingTolerance=false returnLoss returnLoss=off returnLoss=false isolation isolation=off isolation=false phase phase=off phase=false phaseTolerance phaseTolerance=off phaseTolerance=false amplitudeBalance amplitudeBalance=off amplitudeBalance=false drop drop=off drop=false
  plan.limits: maxShiftPercent minBandwidthPercent cover range minCoupling maxCoupling maxInsertionLoss minReturnLoss minIsolation minDirectivity maxFlatness maxPhaseError maxAmplitudeBalance maxVswr minGroupDelay maxGroupDelay maxGroupDelayVariation minRejection
  plan.bands: frequency center center=coupling center=match center=isolation center=passband criteria limits
  plan.bands.criteria: coupling coupling=off coupling=false couplingTolerance couplingTolerance=off couplingTolerance=false returnLoss returnLoss=off returnLoss=false isolation isolation=off isolation=false phase phase=off phase=false phaseTolerance phaseTolerance=off phaseTolerance=false amplitudeBalance amplitudeBalance=off amplitudeBalance=false drop drop=off drop=false
  plan.bands.limits: maxShiftPercent minBandwidthPercent cover range minCoupling maxCoupling maxInsertionLoss minReturnLoss minIsolation minDirectivity maxFlatness maxPhaseError maxAmplitudeBalance maxVswr minGroupDelay maxGroupDelay maxGroupDelayVariation minRejection
  plan.specs: range minCoupling maxCoupling maxInsertionLoss minReturnLoss minIsolation minDirectivity maxFlatness maxPhaseError maxAmplitudeBalance maxVswr minGroupDelay maxGroupDelay maxGroupDelayVariation minRejection
  plan.limitLines: term range min max
  plan.golden: path terms range maxDeviationDb maxDeviationDegrees ports portExtension likePart
  plan.golden.ports: input input=none through through=none coupled coupled=none isolated isolated=none output1 output1=none output2 output2=none output output=none
  plan.golden.portExtension: input through coupled isolated output1 output2 output
  plan.uncertainty: magnitude phase directivity
  plan.board: epsR height L1 L2 W1 W2 G1 G2 thickness lossTangent feedWidth etch
  plan.figure: style style=paper style=report width height fontSize dpi blackAndWhite panels columns split title labels legend legend=above legend=top-left legend=top-right legend=bottom-left legend=bottom-right legend=none xRange xLabel logFrequency yRange yLabel
  plan.record: company partNumber lot station operator notes revision
