// The numbers of VXI-11, for the client and the simulator.
export const CORE = { number: 0x0607af, version: 1 };
export const ABORT = { number: 0x0607b0, version: 1, procedure: 1 };

export const PROCEDURE = {
  createLink: 10,
  write: 11,
  read: 12,
  readStatus: 13,
  trigger: 14,
  clear: 15,
  remote: 16,
  local: 17,
  lock: 18,
  unlock: 19,
  destroyLink: 23,
};
export const FLAG = { waitForLock: 1, end: 8, termChar: 128 };
export const REASON = { count: 1, termChar: 2, end: 4 };
export const ERROR = {
  none: 0,
  noDevice: 3,
  badLink: 4,
  parameter: 5,
  unsupported: 8,
  noResources: 9,
  locked: 11,
  noLock: 12,
  timeout: 15,
  io: 17,
  badAddress: 21,
  aborted: 23,
};

/**
 * `inst0` is usual, but a SICL-LAN server may answer only to its address: 17 on an ENA as shipped,
 * and 16 on an old PNA. A gateway answers `inst0` for itself, so an address that is given comes first.
 */
export function deviceNames(address?: number): string[] {
  if (address === undefined) return ['inst0', 'gpib0,17', 'hpib9,17', 'hpib7,16'];
  return [`gpib0,${address}`, `hpib9,${address}`, `hpib7,${address}`, 'inst0'];
}
