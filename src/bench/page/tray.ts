// The table of units.
import { fixed, signed } from '../../report/wording.js';
import type { TrayRow, Tray } from '../protocol.js';
import { attempt, download } from './api.js';
import { showUnit, unitName, unitQuery, unitRemark } from './checks.js';
import {
  button,
  byId,
  element,
  setHidden,
  setList,
  setText,
  tableRow,
  fieldText,
  verdictText,
} from './dom.js';
import { overlaySwitch } from './overlays.js';

const MAX_ROWS = 500;
let units: readonly TrayRow[] = [];

function unitRow(row: TrayRow): HTMLElement {
  const name = unitName(row);
  const lines = (text: (band: TrayRow['bands'][number]) => string): string =>
    row.bands.map(text).join('\n');
  const open = (): void => attempt(showUnit(row));
  const tr = tableRow(
    'td',
    [
      overlaySwitch(unitQuery(row), name),
      element(
        'span',
        {},
        button(name, () => undefined),
        element('small', {}, unitRemark(row)),
      ),
      row.voiding ? 'VOID' : verdictText(row.verdict),
      lines((band) => signed(band.shiftPercent, 2, '\u00a0%')),
      lines((band) => fixed(band.passband?.bandwidthPercent, 1, '\u00a0%')),
    ],
    row.isLatest ? '' : 'earlier',
  );
  tr.children[2].className = row.isLatest ? (row.verdict ?? '') : '';
  tr.onclick = ({ target }) => void (target instanceof HTMLInputElement || open());
  return tr;
}

function showUnits(): void {
  const words = fieldText('search').toLowerCase().split(/\s+/);
  const found = units.filter((row) => {
    const text = [row.serial, row.voiding ? 'void' : row.verdict, unitRemark(row), ...row.causes]
      .join(' ')
      .toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const remark =
    found.length > MAX_ROWS
      ? `${found.length - MAX_ROWS} older ones are not listed. Search to find them.`
      : found.length > 0
        ? ''
        : units.length > 0
          ? 'No unit matches.'
          : 'Scan or type a serial number, and press Enter.';
  byId('units').replaceChildren(
    tableRow('th', ['Plot', 'Unit', 'Verdict', 'Shift', 'Width']),
    ...found.slice(0, MAX_ROWS).map(unitRow),
    ...(remark ? [element('tr', {}, element('td', { colSpan: 5 }, remark))] : []),
  );
}

export function showTray({ planName, hasLimits, notices, firstPasses, rows }: Tray): void {
  units = rows;
  const latest = rows.filter((row) => row.isLatest);
  const passed = latest.filter((row) => row.verdict === 'pass').length;
  const percent = fixed(Math.floor((1000 * passed) / latest.length) / 10, 1, ' %');
  const atFirst = firstPasses === passed ? '' : `, ${firstPasses} at first pass`;
  const hasYield = hasLimits && latest.length > 0;
  setText('plan', planName || 'vna-compare');
  setList('notices', notices);
  setText(
    'yield',
    hasYield
      ? `Yield ${percent}: ${passed} of ${latest.length}${atFirst}`
      : `${latest.length} units`,
  );
  setHidden('lot', !hasYield);
  showUnits();
}

byId('search').oninput = showUnits;
byId('lot').onclick = () => attempt(download('lot'));
