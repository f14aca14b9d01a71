// Dropped files, the plan's editor, and the downloads.
import { messageOf } from '../../network/errors.js';
import type { Desk, DroppedPart, View } from '../protocol.js';
import { attempt, download, get, post, save } from './api.js';
import { button, byId, element, setHidden, setText, showOutcome, fieldText } from './dom.js';
import { overlay, overlaySwitch } from './overlays.js';
import { redraw, screen } from './state.js';
import { showTab } from './tabs.js';

const TYPING_PAUSE_MS = 400;
const TITLES = {
  none: 'Plan',
  guessed: 'Plan: a guess, so check it',
  given: 'Plan',
  fixed: 'Plan, which cannot be edited here',
};
const editor = byId<HTMLTextAreaElement>('plan-text');

/** The parts that have been seen, and why each one that cannot be shown cannot. */
let known = new Map<string, string | null>();
let problemLine: number | null = null;
let typing: ReturnType<typeof setTimeout> | null = null;

export const partQuery = ({ name }: DroppedPart): string => `part=${encodeURIComponent(name)}`;

function lead(query: string, view: View | null): void {
  [screen.leadQuery, screen.lead] = [query, view];
}

/** The plan then compares the newest of the other parts with this one. */
async function useAsModel(model: DroppedPart, parts: readonly DroppedPart[]): Promise<void> {
  const other = parts.findLast((part) => part !== model) ?? model;
  await post(`guess?${partQuery(other)}&model=${encodeURIComponent(model.name)}`, '');
  editor.blur();
}

/** A new part is shown at once. With no analyzer the newest one leads; otherwise parts are overlays on the live trace. */
export async function showParts(
  { parts, planFiles, planKind }: Desk,
  isOffline: boolean,
): Promise<void> {
  const problems = new Map<string, string | null>();
  const views = new Map<string, View>();
  for (const part of parts) {
    const query = partQuery(part);
    const isNew = known.get(query) !== null;
    const wasPlotted = screen.overlays.has(query);
    try {
      await overlay(query, part.name);
      views.set(
        query,
        isOffline ? await get<View>(`view?${query}`) : (screen.overlays.get(query) as View),
      );
      if (!isNew && !wasPlotted) screen.overlays.delete(query);
      if (isNew && isOffline) screen.leadQuery = query;
      problems.set(query, null);
    } catch (error) {
      problems.set(query, messageOf(error));
      if (!known.has(query)) showOutcome('error', '! Not shown', messageOf(error));
    }
  }
  // A part that has become the model is no overlay any more.
  for (const query of known.keys()) if (!problems.has(query)) screen.overlays.delete(query);
  known = problems;
  const leading = views.has(screen.leadQuery) ? screen.leadQuery : [...views.keys()].at(-1);
  if (isOffline) lead(leading ?? '', views.get(leading ?? '') ?? null);

  const remove = (name: string, files: readonly string[]): HTMLElement =>
    button('Remove', () => attempt(post('remove', JSON.stringify(files))), `Remove ${name}`);
  const partItem = (part: DroppedPart): HTMLElement => {
    const [query, { name, files }] = [partQuery(part), part];
    const [view, problem] = [views.get(query), problems.get(query)];
    return element(
      'li',
      { title: files.join('\n') },
      view ? element('label', {}, overlaySwitch(query, name), name) : name,
      ...(view && isOffline
        ? [button('Judge', () => (lead(query, view), redraw()), `Judge ${name}`)]
        : []),
      ...(planKind === 'fixed'
        ? []
        : [
            button(
              'Guess a plan',
              () => attempt(post(`guess?${query}`, '').then(() => editor.blur())),
              `Guess a plan from ${name}`,
            ),
          ]),
      ...(planKind === 'fixed' || parts.length < 2
        ? []
        : [
            button(
              'Use as model',
              () => attempt(useAsModel(part, parts)),
              `Use ${name} as the model`,
            ),
          ]),
      remove(name, files),
      ...(problem ? [element('p', { className: 'error' }, problem)] : []),
    );
  };
  byId('dropped').replaceChildren(
    ...parts.map(partItem),
    ...planFiles.map((file) =>
      element('li', {}, `${file}, which the plan names`, remove(file, [file])),
    ),
  );
  setHidden('downloads', isOffline && screen.lead === null);
}

function markProblem(): void {
  const lines = `${editor.value}\n`.split('\n');
  const at = (problemLine ?? Infinity) - 1;
  const text = (from: number, to?: number): string =>
    lines
      .slice(from, to)
      .map((line) => `${line}\n`)
      .join('');
  byId('backdrop').replaceChildren(
    text(0, at),
    ...(at in lines ? [element('mark', {}, text(at, at + 1)), text(at + 1)] : []),
  );
}

export function showPlan({ planText, planKind, planProblem }: Desk): void {
  // What is being typed is newer than what the server has.
  if (typing === null && document.activeElement !== editor) editor.value = planText;
  editor.readOnly = planKind === 'fixed';
  problemLine = planProblem?.line ?? null;
  const still = screen.lead ? ' The last plan without an error is still in use.' : '';
  setText('plan-title', TITLES[planKind]);
  setText(
    'plan-problem',
    planProblem
      ? `${problemLine ? `Line ${problemLine}: ` : ''}${planProblem.message}${still}`
      : '',
  );
  editor.ariaInvalid = String(planProblem !== null);
  markProblem();
}

async function upload(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  editor.blur();
  byId('outcome').replaceChildren();
  showTab('files-tab');
  try {
    for (const file of files) await post(`file?name=${encodeURIComponent(file.name)}`, file);
  } finally {
    await post('settle', '');
  }
}

editor.oninput = () => {
  markProblem();
  if (typing !== null) clearTimeout(typing);
  typing = setTimeout(() => {
    typing = null;
    attempt(post('plan', editor.value));
  }, TYPING_PAUSE_MS);
};

const chooser = byId<HTMLInputElement>('files');
chooser.onchange = () =>
  attempt(upload([...(chooser.files ?? [])]).finally(() => (chooser.value = '')));
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (event.target === byId('photo')) return;
  event.preventDefault();
  attempt(upload([...(event.dataTransfer?.files ?? [])]));
};

byId('save-plan').onclick = () => save(new Blob([editor.value]), 'plan.yaml');
byId('report').onclick = () => attempt(download(`report?${screen.leadQuery}`));
byId('figure').onclick = () => {
  const query = new URLSearchParams(screen.leadQuery);
  query.set('columns', fieldText('figure-columns'));
  query.set('format', fieldText('figure-format'));
  for (const own of screen.overlays.keys())
    if (own !== screen.leadQuery) query.append('overlay', own);
  attempt(download(`figure?${query.toString()}`));
};
