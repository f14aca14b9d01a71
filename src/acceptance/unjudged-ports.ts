// A pass says nothing of a port that no limit reaches.
import type { PreparedPlan } from '../analysis/prepared.js';
import { termDb } from '../analysis/traces/traces.js';
import type { Network } from '../network/network.js';
import type { Warning } from '../network/warnings.js';
import { rangeRequirements } from '../plan/requirement.js';
import { inWordList } from './port-reasons.js';

/** `network` has the file's own ports. */
export function unjudgedWarnings(network: Network, plan: PreparedPlan): Warning[] {
  const { kind, ports, judgedPorts } = plan;
  const terms = rangeRequirements(plan.requirements).flatMap(({ metrics }) =>
    metrics.flatMap(({ trace }) => trace.terms),
  );
  const paths = terms.filter(([row, column]) => row !== column);
  // A band's criteria reach all the roles. Where paths are judged, a port's match alone does not show that it works.
  const reached = (paths.length > 0 ? paths : terms).flat();
  // A coupler's isolated port is no output, and a data sheet may say nothing of it.
  const needed = (role: number): boolean => role === 0 || kind.outputs.flat().includes(role);
  const isLeftOut = (role: number): boolean =>
    plan.bands.length === 0 &&
    needed(role) &&
    !reached.includes(role) &&
    (judgedPorts?.includes(role) ?? true);
  const left = network.referenceOhms
    .map((_, k) => k + 1)
    .filter((port) => {
      const role = ports.indexOf(port);
      return role >= 0 ? isLeftOut(role) : isInUse(network, port - 1);
    });
  if (left.length === 0) return [];
  const names = left.map((port) => {
    const role = kind.roles[ports.indexOf(port)] as string | undefined;
    return role === undefined || role.startsWith('port') ? String(port) : `${port} (${role})`;
  });
  const message = `The plan judges no path to port${left.length > 1 ? 's' : ''} ${inWordList(names)} of the file, so a fault there would pass.`;
  return [{ code: 'ports-unjudged', message }];
}

/** An analyzer's spare port reads as an open, with nothing reaching it. */
const SPARE_PORT_DB = -60;

function isInUse(network: Network, port: number): boolean {
  return network.referenceOhms.some(
    (_, other) => other !== port && termDb(network, port, other).some((db) => db > SPARE_PORT_DB),
  );
}
