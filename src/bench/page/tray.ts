// Measuring a unit, and the table of units.
import { messageOf } from '../../network/errors.js';
import { fixed, signed } from '../../report/wording.js';
import type { Row, Tray, View } from '../protocol.js';
import { attempt, download, get, post } from './api.js';
import { byId, checkbox, element, setList, setText, showOutcome, verdictText } from './dom.js';
import { overlays, redraw } from './scope.js';

const MAX_ROWS = 500;
const [serial, operator, notes, photo] = ['serial', 'operator', 'notes', 'photo'].map((id) =>
  byId<HTMLInputElement>(id),
);
let isMeasuring = false;

export async function refreshTray(): Promise<void> {
  const { planName, hasLimits, notices, rows } = await get<Tray>('tray');
  const latest = rows.filter((row) => row.isLatest);
  const passed = latest.filter((row) => row.verdict === 'pass').length;
  const percent = fixed(Math.floor((1000 * passed) / latest.length) / 10, 1, ' %');
  setText('plan', planName);
  setList('notices', notices);
  setText(
    'yield',
    hasLimits ? `Yield ${percent}: ${passed} of ${latest.length}` : `${latest.length} units`,
  );
  byId('tray').hidden = rows.length === 0;
  byId('lot').hidden = !hasLimits;
  const header = ['Overlay', 'Verdict', 'Shift', 'Width', ''].map((title) =>
    element('th', {}, title),
  );
  const older =
    rows.length > MAX_ROWS
      ? [
          element(
            'tr',
            {},
            element(
              'td',
              { colSpan: 5 },
              `${rows.length - MAX_ROWS} older ones are in the folder.`,
            ),
          ),
        ]
      : [];
  byId('units').replaceChildren(
    element('tr', {}, ...header),
    ...rows.slice(0, MAX_ROWS).map(tableRow),
    ...older,
  );
}

function tableRow(row: Row): HTMLElement {
  const query = `?id=${encodeURIComponent(row.id)}`;
  const name =
    (row.attempt ?? 1) > 1 || !row.isLatest ? `${row.serial} #${row.attempt}` : row.serial;
  const button = (label: string, onclick: () => void): HTMLElement =>
    element('button', { onclick, ariaLabel: `${label} ${name}` }, label);
  const overlay = async (isOn: boolean): Promise<void> => {
    if (isOn) overlays.set(row.id, { ...(await get<View>(`view${query}`)), name });
    else overlays.delete(row.id);
    redraw();
  };
  const remark = [row.isLatest ? '' : 'retested', row.operator, row.notes]
    .filter(Boolean)
    .join('; ');
  return element(
    'tr',
    { className: row.isLatest ? '' : 'earlier' },
    element(
      'td',
      {},
      checkbox(name, overlays.has(row.id), (isOn) => attempt(overlay(isOn))),
      element('small', {}, remark),
    ),
    element(
      'td',
      { className: row.isLatest ? (row.verdict ?? '') : '', title: row.causes.join('\n') },
      verdictText(row.verdict),
    ),
    element('td', {}, row.bands.map((band) => signed(band.shiftPercent, 2, '\u00a0%')).join('\n')),
    element(
      'td',
      {},
      row.bands.map((band) => fixed(band.passband?.bandwidthPercent, 1, '\u00a0%')).join('\n'),
    ),
    element(
      'td',
      {},
      // It only fills the field: the operator must first connect that part again.
      button('Retest', () => ((serial.value = row.serial), serial.focus())),
      button('Report', () => attempt(download(`report${query}`))),
      button(row.id.replace(/^.*\./, '.'), () => attempt(download(`data${query}`))),
    ),
  );
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onerror: reject,
      onload: () => resolve((reader.result as string).split(',')[1]),
    });
    reader.readAsDataURL(file);
  });
}

async function measure(): Promise<void> {
  const name = serial.value.trim();
  const picture = photo.files?.[0];
  // A scanner types into the field whatever we are doing, so it is locked until the verdict.
  isMeasuring = serial.readOnly = true;
  showOutcome('', '… Measuring', name);
  try {
    const request = {
      serial: name,
      operator: operator.value,
      notes: notes.value,
      photo: picture && (await base64Of(picture)),
    };
    const row = await post<Row>('measure', JSON.stringify(request));
    showOutcome(
      row.verdict ?? '',
      verdictText(row.verdict),
      `${row.serial}, attempt ${row.attempt}: saved.`,
      ...row.causes,
    );
    serial.value = notes.value = photo.value = '';
  } catch (error) {
    showOutcome('error', '! Not recorded', `${name}: ${messageOf(error)}`);
  }
  isMeasuring = serial.readOnly = false;
  serial.focus();
  serial.select();
}

byId('measure').onsubmit = (event) => {
  event.preventDefault();
  if (!isMeasuring) void measure();
};
byId('lot').onclick = () => attempt(download('lot'));
