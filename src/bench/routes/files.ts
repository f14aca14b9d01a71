// Dropped files, and the plan of a bench that has no analyzer.
import * as v from 'valibot';
import { preparerOf } from '../../analysis/prepared.js';
import { readNetwork } from '../../formats/read.js';
import { decodeText } from '../../formats/text/text.js';
import { assess, viewOf } from '../view.js';
import { json, planOf, requestOf, type Bench, type Handler, type Routes } from './common.js';

export function fileRoutes(bench: Bench): Routes {
  const { dropped, changes } = bench;
  const changing =
    (change: (query: URLSearchParams, body: Buffer) => void): Handler =>
    (query, body) => {
      change(query, body);
      changes.announceEdition();
      return json(dropped.desk);
    };
  return {
    'GET /desk': () => json(dropped.desk),
    // The files of one drop come one by one, and make sense only together.
    'POST /file': (query, body) => (
      dropped.add(query.get('name') ?? 'dropped file', body),
      json(null)
    ),
    'POST /settle': changing(() => dropped.settle()),
    'POST /remove': changing((_, body) => {
      dropped.remove(requestOf(v.array(v.string()), body));
      dropped.settle();
    }),
    'POST /plan': changing((_, body) => dropped.setPlanText(decodeText(body))),
    'POST /guess': changing((query) =>
      dropped.guessFrom(query.get('part') ?? '', 'given', query.get('model')),
    ),
    'POST /compare': (query, body) => {
      const name = query.get('name') ?? 'dropped file';
      return json(viewOf(assess(readNetwork(body, name), preparerOf(planOf(bench)), name), name));
    },
  };
}
