// A segmented sweep can have an IF bandwidth for each segment, which overrides the channel's.
import { formatFrequency } from '../../src/network/units.js';
import type { Warning } from '../../src/network/warnings.js';
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import { asSwitch } from '../scpi/values.js';
import type { Conditions, SweepRequest, SweepSettings } from './sweep.js';

/** The PNA and Rohde & Schwarz share the first switch. Only a PNA has one for each port of a segment. */
export function segmentBandwidthQueries(channel: number, family: 'pna' | 'rohde'): string[] {
  const nodes = family === 'pna' ? ['CONT', 'PORT:CONT'] : ['CONT'];
  return nodes.map((node) => `:SENS${channel}:SEGM:BWID:${node}?`);
}

export async function hasSegmentBandwidths(
  job: CallOptions & { readonly scpi: ScpiSession; readonly setup: { readonly channel: number } },
  family: 'pna' | 'rohde',
  { type }: SweepSettings,
): Promise<boolean> {
  if (type !== 'SEGM') return false;
  const replies = await job.scpi.probe(segmentBandwidthQueries(job.setup.channel, family), job);
  return replies.some((reply) => asSwitch(reply ?? '0'));
}

/** The operator's own bandwidths stay. One that they override is warned of. */
export function withSegmentBandwidths<C extends Omit<Conditions, 'systemOhms'>>(
  conditions: C,
  isPerSegment: boolean,
  { ifBandwidthHz }: SweepRequest,
): C {
  if (!isPerSegment) return conditions;
  const warnings: Warning[] = [...conditions.warnings];
  if (ifBandwidthHz !== undefined) {
    const message = `The IF bandwidth was per segment, not ${formatFrequency(ifBandwidthHz)} as asked, because the analyzer's segments have bandwidths of their own. Switch those off on the analyzer.`;
    warnings.push({ code: 'setting-changed', message });
  }
  return { ...conditions, ifBandwidthText: 'per segment', warnings };
}
