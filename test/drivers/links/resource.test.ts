import { expect, test } from 'vitest';
import { parseResource } from '../../../drivers/transport/resource.js';

// Only parsed: nothing here is dialled.
test.each([
  ['TCPIP0::ena::5025::SOCKET', { kind: 'socket', host: 'ena', port: 5025 }],
  [' tcpip::[::1]::5025::socket ', { kind: 'socket', host: '::1', port: 5025 }],
  ['ena.lab:5025', { kind: 'socket', host: 'ena.lab', port: 5025 }],
  ['TCPIP::ena::23::SOCKET', { kind: 'telnet', host: 'ena', port: 23 }],
  ['telnet://ena', { kind: 'telnet', host: 'ena', port: 23 }],
  ['TCPIP::ena', { kind: 'vxi11', host: 'ena' }],
  ['tcpip0::ena::instr', { kind: 'vxi11', host: 'ena' }],
  ['TCPIP::ena::GPIB0,17::INSTR', { kind: 'vxi11', host: 'ena', device: 'gpib0,17' }],
  ['TCPIP::ena,1024::inst0::INSTR', { kind: 'vxi11', host: 'ena', port: 1024, device: 'inst0' }],
  ['TCPIP::pna::hislip0::INSTR', { kind: 'hislip', host: 'pna', port: 4880, device: 'hislip0' }],
  ['tcpip0::pna::HiSLIP1,4881', { kind: 'hislip', host: 'pna', port: 4881, device: 'hislip1' }],
  ['serial://bench:4001', { kind: 'serial-lan', host: 'bench', port: 4001 }],
  ['ena,1024', { kind: 'vxi11', host: 'ena', port: 1024 }],
  ['127.0.0.1', { kind: 'host', host: '127.0.0.1' }],
  ['::1', { kind: 'host', host: '::1' }],
  ['com3', { kind: 'serial', path: 'COM3' }],
  ['ASRL3::INSTR', { kind: 'serial', path: 'COM3' }],
  ['/dev/ttyUSB0', { kind: 'serial', path: '/dev/ttyUSB0' }],
  ['asrl/dev/ttyUSB0::instr', { kind: 'serial', path: '/dev/ttyUSB0' }],
  ['PRLGX-ASRL0::/dev/ttyUSB0::INTFC', { kind: 'prologix-serial', path: '/dev/ttyUSB0' }],
  ['PRLGX-TCPIP::gpib::INTFC', { kind: 'prologix-lan', host: 'gpib', port: 1234 }],
])('%s', (text, resource) => {
  expect(parseResource(text)).toEqual(resource);
});

test.each([
  ['USB0::0x0957::0x0D09::MY46212901::INSTR', /USBTMC.*LAN port/],
  ['gpib0::17::instr', /GPIB card.*Prologix/],
  ['TCPIP::ena::SOCKET', /needs its port/],
  ['ena:70000', /1 to 65535/],
  ['', /no resource/],
  ['two words', /no resource/],
])('"%s" is refused by name', (text, message) => {
  expect(() => parseResource(text)).toThrow(message);
});
