import { messageOf } from '../../network/errors.js';
import type { Frame, LinkState, View } from '../protocol.js';
import { attempt, get, post } from './api.js';
import { byId, checkbox, element } from './dom.js';
import { showReadout, showState } from './readout.js';
import { overlays, redraw, showTraces } from './scope.js';
import { refreshTray } from './tray.js';

const RETRY_MS = 1000;
/** The server answers within 5 s even with nothing new. */
const SILENCE_MS = 15_000;

let state: LinkState = { status: 'connecting', instrument: null, link: null, problem: null };
let drops = 0;

function show(view: View): void {
  showReadout(view);
  showTraces(view);
}

async function follow(): Promise<never> {
  const ask = (after: number): Promise<Frame | Error> =>
    get<Frame>(`live?after=${after}`, AbortSignal.timeout(SILENCE_MS)).catch(
      (error: unknown) => new Error(messageOf(error)),
    );
  let [next, trayVersion, frames] = [ask(0), '', 0];
  for (;;) {
    const frame = await next;
    if (frame instanceof Error) {
      showState({ ...state, status: 'lost', problem: frame.message });
      next = new Promise((resolve) => setTimeout(resolve, RETRY_MS)).then(() => ask(0));
      continue;
    }
    // The next sweep is fetched while this one is drawn.
    next = ask(frame.sequence);
    ({ state } = frame);
    if (frame.view) show(frame.view);
    showState(state);
    if (frame.trayVersion !== trayVersion) attempt(refreshTray());
    if (trayVersion === '') byId('serial').focus();
    ({ trayVersion } = frame);
    document.body.dataset.frames = String(++frames);
    await new Promise(requestAnimationFrame); // A hidden tab waits here.
  }
}

/** With no analyzer the newest file leads; otherwise files are overlays on the live trace. */
async function compareFile(file: File): Promise<void> {
  const view = await post<View>(`compare?name=${encodeURIComponent(file.name)}`, file);
  const key = `dropped ${++drops}`;
  const setOverlay = (isOn: boolean): void => {
    if (isOn) overlays.set(key, view);
    else overlays.delete(key);
    redraw();
  };
  const lead =
    state.status === 'none'
      ? [element('button', { onclick: () => show(view), ariaLabel: `Show ${file.name}` }, 'Show')]
      : [];
  byId('dropped').append(element('li', {}, checkbox(file.name, true, setOverlay), ' ', ...lead));
  if (state.status === 'none') show(view);
  setOverlay(true);
}

function compareFiles(files: FileList | null | undefined): void {
  for (const file of files ?? []) attempt(compareFile(file));
}

const chooser = byId<HTMLInputElement>('files');
chooser.onchange = () => compareFiles(chooser.files);
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (event.target === byId('photo')) return;
  event.preventDefault();
  compareFiles(event.dataTransfer?.files);
};
void follow();
