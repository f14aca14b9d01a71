// The figures in large type, and the state of the link.
import { bandName, bandwidth, frequencies, NONE, signed } from '../../report/wording.js';
import type { LinkState, View } from '../protocol.js';
import { byId, element, setList, setText, verdictText } from './dom.js';

const STATUS: Readonly<Record<LinkState['status'], string>> = {
  none: 'No analyzer',
  connecting: '… Connecting',
  live: '● Live',
  measuring: '… Measuring',
  lost: '✗ Link lost, reconnecting',
};

export function showReadout({ name, comparison, verdict, causes }: View): void {
  const { bands, origin, warnings } = comparison;
  byId('verdict').className = verdict ?? '';
  byId('verdict').replaceChildren(
    origin.simulated ? `${name}, SIMULATED` : name,
    element('b', {}, verdictText(verdict)),
  );
  byId('bands').replaceChildren(
    ...bands.map((band, i) => {
      const center = band.centerHz === null ? NONE : frequencies(band.designHz, band.centerHz);
      const figures = [center, signed(band.shiftPercent, 2, ' %'), bandwidth(band)].map((text) =>
        element('b', {}, text),
      );
      const labels = ['Centre', 'Shift', 'Bandwidth'].map((text) => element('span', {}, text));
      return element('div', {}, element('h2', {}, bandName(band, i)), ...figures, ...labels);
    }),
  );
  setList('warnings', [...causes, ...warnings.map(({ message }) => message)]);
  const correction = {
    on: 'Correction on',
    off: '⚠ CORRECTION OFF',
    unknown: 'Correction not stated',
  }[origin.correction];
  setText('calibration', origin.calibration ? `${correction} (${origin.calibration})` : correction);
}

export function showState({ status, instrument, link, problem }: LinkState): void {
  const isLost = status === 'lost';
  setText('status', STATUS[status]);
  setText('instrument', instrument === null ? '' : `${instrument}, ${link}`);
  setText('problem', isLost ? `${problem} What is shown is stale.` : '');
  byId('problem').hidden = !isLost;
  byId('scope').classList.toggle('stale', isLost);
  byId('measure').hidden = status === 'none';
  // An old pass must not stand beside a board that is no longer being measured.
  if (isLost) byId('verdict').replaceChildren('Stale', element('b', {}, NONE));
}
