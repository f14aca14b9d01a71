// Where no manual settles how an analyzer behaves, the simulator plays the harsher reading, and each other one on request.
import type { AnalyzerFamily } from './profiles.js';

const SCPI = ['ena', 'copper-mountain', 'pna', 'rohde-schwarz'] as const;
const LIKE_ENA = ['ena', 'copper-mountain'] as const;

/** What each belongs to: some families of analyzer, or a link. docs/simulator.md describes them. */
export const VARIANTS = {
  'parser-continues': SCPI,
  'parser-mute': SCPI,
  'other-signs': SCPI,
  'ends-stay': [...SCPI, 'librevna'],
  'range-error': SCPI,
  'total-sweep-time': SCPI,
  'short-sweep-time': SCPI,
  'gate-after-data': SCPI,
  'blank-after-define': LIKE_ENA,
  'blocking-trigger': LIKE_ENA,
  'signed-ports': LIKE_ENA,
  'no-limit-queries': LIKE_ENA,
  'binary-on-socket': ['copper-mountain'],
  'own-calibration-names': ['copper-mountain'],
  'early-opc': ['pna'],
  'snp-by-rows': ['pna', 'librevna'],
  'snp-before-fixture': ['pna'],
  'titles-only': ['pna'],
  'coupled-gates': ['pna'],
  'group-by-points': ['rohde-schwarz'],
  'real-impedance': ['rohde-schwarz'],
  'shared-continuous': ['rohde-schwarz'],
  'deembed-new-traces': ['librevna'],
  'lingering-single': ['librevna'],
  'left-calibrated': ['nanovna-v2'],
  'old-first-point': ['nanovna-v2'],
  'stale-record': ['nanovna-v2'],
  'no-checksum': ['nanovna-v2'],
  'no-read-back': ['nanovna-v2'],
  'early-finish': [],
  'receiver-overloaded': [],
  'source-unlocked': [],
  'source-unlevelled': [],
  'ideal-hardware': [],
  'reflection-calibration': [],
  'one-client': ['socket'],
  'plain-telnet': ['telnet'],
  'stale-lock': ['vxi11'],
  'lingering-lock': ['vxi11'],
  gateway: ['vxi11'],
  overlapped: ['hislip'],
  'no-lock': ['vxi11', 'hislip'],
  'renamed-adapter': ['ar488'],
  'mega-adapter': ['ar488'],
} as const satisfies Record<
  string,
  readonly (AnalyzerFamily | 'socket' | 'telnet' | 'vxi11' | 'hislip' | 'ar488')[]
>;

export type Variant = keyof typeof VARIANTS;
