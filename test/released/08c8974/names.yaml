# Written by record.js from the build of 08c8974. Never edit it.
flags:
  design: --f1= --f2= --coupling= --overcouple= --z0= --phase-tolerance= --eps-r= --height= --thickness= --out= --points= --plot= --force --json
  capture: --out= --plan= --guided --resume --force --json --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  doctor: --json --channel= --timeout= --gpib-address= --baud-rate= --trace=
  simulate: --json --dut= --plan= --stretch= --loss= --feed-delay= --noise-floor= --seed= --model= --port-count= --calibrated-ports= --sweep-time= --fault= --host= --socket-port= --vxi11 --vxi11-port= --telnet-port= --prologix-port= --serial --serial-device=
  bench: --plan= --out= --port= --host= --token= --json --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  inspect: --at= --json --pair= --port-count= --term= --values= --frequency-unit= --file-z0= --sort-frequencies
  convert: --out= --format= --touchstone= --ports= --z0= --start= --stop= --force --json --pair= --port-count= --term= --values= --frequency-unit= --file-z0= --sort-frequencies
  compare: --plan= --overlay= --board-model --out= --svg --pdf= --photo= --json --f1= --f2= --coupling= --overcouple= --z0= --ports= --port-extension= --pair= --port-count= --term= --values= --frequency-unit= --file-z0= --sort-frequencies
  test: --plan= --instrument= --serial= --out= --html --pdf --junit= --csv= --threads= --json --pair= --port-count= --term= --values= --frequency-unit= --file-z0= --sort-frequencies --channel= --timeout= --gpib-address= --baud-rate= --trace= --wiring= --system-z0= --seed= --start= --stop= --points= --sweep-type= --segment= --if-bandwidth= --power= --averages= --keep-sweep
  simulate-lot: --plan= --out= --count= --seed= --defects= --points= --json
  diagnose: --plan= --reference= --out= --json --f1= --f2= --coupling= --overcouple= --z0= --ports= --port-extension= --pair= --port-count= --term= --values= --frequency-unit= --file-z0= --sort-frequencies
exports:
  .: BandComparison:type Check:type Comparison:type Diagnosis:type Judgement:type Lot:type Network:type Passband:type Plan:type Unit:type Verdict:type VnaCompareError:function Warning:type capture:function compare:function diagnose:function judge:function loadNetwork:function loadPlan:function saveAttempt:function saveNetwork:function testLot:function writeReport:function
  ./touchstone: Network:type ReadOptions:type Reading:type TermState:type VnaCompareError:function Warning:type WriteOptions:type readTouchstone:function writeTouchstone:function
  ./scpi: Reply:type ScpiSession:function Transport:type VnaCompareError:function asNumber:function asNumbers:function openTransport:function
  ./rpc: Program:type RpcClient:type XdrReader:type XdrValue:type connectRpc:function lookUpPort:function
planKeys: {}
