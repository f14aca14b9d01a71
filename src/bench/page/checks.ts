// Every check of the leading trace or of one unit, and putting a unit right.
import { voidingInWords } from '../../report/record.js';
import { checksTable } from '../../report/verdicts.js';
import type { TrayRow, View } from '../protocol.js';
import { attempt, download, get, post } from './api.js';
import {
  byId,
  replaceIfChanged,
  setHidden,
  setList,
  setText,
  showOutcome,
  tableRow,
  fieldText,
  verdictText,
} from './dom.js';
import { redraw } from './state.js';
import { offerRetest } from './station.js';
import { showTab } from './tabs.js';

/** The unit that was clicked. Its view is null if its file cannot be judged. */
let chosen: { readonly row: TrayRow; readonly view: View | null } | null = null;

export function unitName({ serial, attempt: count, isLatest }: TrayRow): string {
  return count !== null && (count > 1 || !isLatest) ? `${serial} #${count}` : serial;
}

export function unitQuery({ id }: TrayRow): string {
  return `id=${encodeURIComponent(id)}`;
}

export function unitRemark({ voiding, isLatest, operator, notes }: TrayRow): string {
  return [voiding ? voidingInWords(voiding) : !isLatest && 'retested', operator, notes]
    .filter(Boolean)
    .join('; ');
}

function showAmendment(isOpen: boolean): void {
  setHidden('amendment', !isOpen);
  byId('amend').ariaExpanded = String(isOpen);
  for (const id of ['reason', 'right-serial']) byId<HTMLInputElement>(id).value = '';
}

export async function showUnit(row: TrayRow): Promise<void> {
  chosen = {
    row,
    view: row.verdict === 'error' ? null : await get<View>(`view?${unitQuery(row)}`),
  };
  showAmendment(false);
  showTab('checks');
  redraw();
}

export function forgetUnit(): void {
  chosen = null;
}

export function showChecks(lead: View | null): void {
  if (byId('checks').hidden) return;
  const { row, view = lead } = chosen ?? {};
  const verdict = row?.voiding ? 'VOID' : verdictText(row?.verdict ?? view?.verdict ?? null);
  setText('checked', `${row ? unitName(row) : (lead?.name ?? 'Nothing yet')}: ${verdict}`);
  for (const id of ['unit', 'back']) setHidden(id, !row);
  setHidden('amend', Boolean(row?.voiding));
  setText(
    'unit-remark',
    row ? [...row.causes, ...row.doubts, unitRemark(row)].filter(Boolean).join('\n') : '',
  );
  const checks = view?.checks ?? [];
  const [header, ...rows] = checksTable({ checks }).map((cells) => cells.slice(0, 5));
  replaceIfChanged('check-table', rows, () => [
    ...(rows.length > 0 ? [tableRow('th', header)] : []),
    ...rows.map((cells, k) =>
      tableRow('td', cells, checks[k].verdict === 'pass' ? '' : checks[k].verdict),
    ),
  ]);
  setList('warnings', view?.comparison.warnings.map(({ message }) => message) ?? []);
}

async function amend(serial?: string): Promise<void> {
  if (!chosen) return;
  const { row: old } = chosen;
  const row = await post<TrayRow>(
    'amend',
    JSON.stringify({
      id: old.id,
      serial,
      reason: fieldText('reason'),
      operator: fieldText('operator'),
    }),
  );
  showOutcome(
    '',
    serial === undefined ? 'Voided' : 'Renamed',
    `${unitName(old)} ${serial === undefined ? 'no longer counts' : `is now ${unitName(row)}`}.`,
  );
  forgetUnit();
  showTab('tray');
}

const withUnit = (act: (row: TrayRow) => void) => (): void => void (chosen && act(chosen.row));
byId('retest').onclick = withUnit(({ serial }) => offerRetest(serial));
byId('unit-report').onclick = withUnit((row) => attempt(download(`report?${unitQuery(row)}`)));
byId('unit-data').onclick = withUnit((row) => attempt(download(`data?${unitQuery(row)}`)));
byId('amend').onclick = () => showAmendment(byId('amendment').hidden);
byId('void').onclick = () => attempt(amend());
byId('rename').onclick = () => attempt(amend(fieldText('right-serial')));
byId('back').onclick = () => (forgetUnit(), showTab('tray'));
