// The entry point `vna-compare/rpc`: ONC RPC over TCP.
export { connectRpc, lookUpPort } from './rpc.js';
export type { Program, RpcClient } from './rpc.js';
export type { XdrReader, XdrValue } from './xdr.js';
