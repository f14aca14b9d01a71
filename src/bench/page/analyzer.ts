// The sweep, the pause, the fixture and its coupons.
import { formatFrequency } from '../../network/units.js';
import type { Frame, TuningSweep } from '../protocol.js';
import { attempt, post } from './api.js';
import {
  byId,
  isPressed,
  setHidden,
  setList,
  setPressed,
  setText,
  showOutcome,
  fieldText,
} from './dom.js';

const form = byId<HTMLFormElement>('sweep');
const fields = [...form.querySelectorAll('input')];

/** In the order of the fields. */
function textsOf({ startHz, stopHz, points, ifBandwidthHz, averages }: TuningSweep): string[] {
  const inHz = (hz?: number): string => (hz === undefined ? '' : formatFrequency(hz, 9));
  return [
    inHz(startHz),
    inHz(stopHz),
    String(points ?? ''),
    inHz(ifBandwidthHz),
    String(averages ?? ''),
  ];
}

export function showTuning({
  state: { status },
  tuning: { sweep, isPlanSweep, removesFixture },
}: Frame): void {
  const texts = textsOf(sweep);
  const [start, stop, points, ifBandwidth, averages] = texts;
  const words = [
    `${start} to ${stop}`,
    `${points} points`,
    ifBandwidth && `IF ${ifBandwidth}`,
    Number(averages) > 1 && `${averages} averages`,
  ];
  setText(
    'swept',
    start && `${words.filter(Boolean).join(', ')}${isPlanSweep ? '' : " (⚠ not the plan's sweep)"}`,
  );
  // A field keeps what is being typed until the analyzer's own value changes.
  fields.forEach(
    (field, k) => field.defaultValue !== texts[k] && (field.value = field.defaultValue = texts[k]),
  );
  setHidden('pause', status === 'none');
  if (status === 'live' || status === 'paused') setPressed('pause', status === 'paused');
  setHidden('fixture', removesFixture === null);
  setPressed('fixture', removesFixture === true);
}

export function showCoupons(coupons: readonly string[]): void {
  setList('coupons', coupons);
  setHidden('use-coupons', !coupons.some((file) => file.includes('/thru.')));
}

async function measureCoupon(kind: string): Promise<void> {
  showOutcome('', '… Measuring', `The ${kind}`);
  const warnings = await post<string[]>(
    'coupon',
    JSON.stringify({ kind, extraLengthMm: fieldText('extra-length') }),
  );
  showOutcome(warnings.length > 0 ? 'caution' : '', 'Saved', `The ${kind} is saved.`, ...warnings);
}

async function setSweep(settings: object | null): Promise<void> {
  await post('sweep', JSON.stringify(settings));
  form.reset();
}

/** What the page has changed since the plan's sweep was last in force. */
let changed: Record<string, string> = {};

form.onsubmit = (event) => {
  event.preventDefault();
  const edited = fields.filter(
    ({ value, defaultValue }) => value !== defaultValue && value.trim() !== '',
  );
  // The three make one range, also where the plan has segments.
  const range = edited.some((field) => fields.indexOf(field) < 3) ? fields.slice(0, 3) : [];
  const settings = {
    ...changed,
    ...Object.fromEntries([...range, ...edited].map(({ name, value }) => [name, value])),
  };
  attempt(setSweep(settings).then(() => (changed = settings)));
};
byId('plan-sweep').onclick = () => attempt(setSweep(null).then(() => (changed = {})));
for (const id of ['pause', 'fixture'])
  byId(id).onclick = () => attempt(post(id, JSON.stringify(!isPressed(id))));
for (const kind of ['thru', 'line', 'short'])
  byId(kind).onclick = () => attempt(measureCoupon(kind));
byId('use-coupons').onclick = () => attempt(post('use-coupons', ''));
