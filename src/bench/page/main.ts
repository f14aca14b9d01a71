import { messageOf } from '../../network/errors.js';
import { termName } from '../../network/network.js';
import type { Desk, Frame, HeldArrays, LinkState, Tray } from '../protocol.js';
import { offerReferences } from './advice.js';
import { showCoupons, showTuning } from './analyzer.js';
import { attempt, get } from './api.js';
import { showCharts } from './charts.js';
import { forgetUnit, showChecks, unitName, unitQuery } from './checks.js';
import { showConnection } from './connection.js';
import { showDisplay } from './display.js';
import { byId, setHidden } from './dom.js';
import { partQuery, showParts, showPlan } from './files.js';
import { shownOf } from './graphs.js';
import { showMarkers } from './markers.js';
import { refreshOverlays } from './overlays.js';
import { showLink, showReadout } from './readout.js';
import { focusSerial } from './scanner.js';
import { onRedraw, redraw, screen } from './state.js';
import { offerTab, showTab } from './tabs.js';
import { showTray } from './tray.js';

const RETRY_MS = 1000;
/** The server answers within 5 s even with nothing new. */
const SILENCE_MS = 15_000;
const MAX_REFERENCES = 50;

let link: LinkState = { status: 'connecting', instrument: null, link: null, problem: null };
const held: HeldArrays = new Map();
let hasSweep = false;
let isStarted = false;

function showAll(): void {
  const { lead } = screen;
  const isStale = link.status === 'lost' || (link.status !== 'none' && !hasSweep);
  showLink(link, isStale && lead !== null);
  showConnection(link.connection);
  setHidden('scope', lead === null);
  setHidden('welcome', lead !== null || link.status !== 'none');
  showChecks(isStale ? null : lead);
  if (!lead) return;
  const shown = shownOf(screen, lead);
  showReadout(lead, isStale, link.status === 'paused');
  showDisplay(shown, lead);
  showMarkers(shown);
  showCharts(shown);
}

async function refresh(): Promise<void> {
  const [tray, desk] = await Promise.all([get<Tray>('tray'), get<Desk>('desk')]);
  const isOffline = link.status === 'none';
  const hasTray = !isOffline || tray.rows.length > 0;
  for (const id of ['measure', 'details']) setHidden(id, isOffline);
  offerTab('tray', hasTray);
  offerTab('analyzer', !isOffline);
  showTray(tray);
  showCoupons(tray.coupons);
  if (!isStarted) {
    showTab(hasTray ? 'tray' : 'files-tab');
    if (!link.connection) focusSerial();
  }
  isStarted = true;
  await refreshOverlays();
  await showParts(desk, isOffline);
  showPlan(desk);
  offerReferences([
    ...desk.parts.map((part) => [partQuery(part), part.name] as const),
    ...tray.rows
      .filter((row) => row.isLatest)
      .slice(0, MAX_REFERENCES)
      .map((row) => [unitQuery(row), unitName(row)] as const),
  ]);
  redraw();
}

function ask(after: number): Promise<Frame | Error> {
  const terms = screen.added.flatMap((choice) =>
    choice.terms.map((term) => `&term=${termName(...term)}`),
  );
  return get<Frame>(
    `live?after=${after}&holds=${[...held.keys()].join()}${terms.join('')}`,
    AbortSignal.timeout(SILENCE_MS),
    held,
  ).catch((error: unknown) => new Error(messageOf(error)));
}

async function follow(): Promise<never> {
  let [next, trayVersion, frames, refreshed] = [ask(0), '', 0, Promise.resolve()];
  for (;;) {
    const frame = await next;
    if (frame instanceof Error) {
      link = { ...link, status: 'lost', problem: frame.message };
      redraw();
      next = new Promise((resolve) => setTimeout(resolve, RETRY_MS)).then(() => ask(0));
      continue;
    }
    // The next sweep is fetched while this one is drawn.
    next = ask(frame.sequence);
    [link, hasSweep] = [frame.state, frame.view !== null];
    screen.lead = frame.view ?? screen.lead;
    showTuning(frame);
    redraw();
    if (frame.trayVersion !== trayVersion) attempt((refreshed = refreshed.then(refresh, refresh)));
    ({ trayVersion } = frame);
    document.body.dataset.frames = String(++frames);
    await new Promise(requestAnimationFrame); // A hidden tab waits here.
  }
}

onRedraw(showAll);
byId('tabs').onclick = () => (forgetUnit(), redraw());
void follow();
