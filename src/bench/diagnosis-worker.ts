// A diagnosis takes about a second, so it has a thread of its own and the display goes on.
import { parentPort, workerData } from 'node:worker_threads';
import { diagnose } from '../diagnosis/diagnose.js';
import { messageOf } from '../network/errors.js';
import { diagnosisSections } from '../report/diagnosis.js';
import { SIMULATED_BANNER } from '../report/document.js';
import type { Advice } from './protocol.js';

function adviceOf(...args: Parameters<typeof diagnose>): Advice {
  const diagnosis = diagnose(...args);
  const sections = [
    ...diagnosisSections(diagnosis),
    {
      heading: 'Warnings',
      items: diagnosis.warnings
        .filter(({ code }) => code !== 'unmeasured-terms')
        .map(({ message }) => message),
    },
    {
      heading: 'Data',
      items: diagnosis.comparison.origin.simulated ? [SIMULATED_BANNER.text] : [],
    },
  ];
  return {
    sections: sections.flatMap(({ heading = '', items = [] }) =>
      items.length > 0 ? [{ heading, items }] : [],
    ),
  };
}

try {
  parentPort?.postMessage(adviceOf(...(workerData as Parameters<typeof diagnose>)));
} catch (error) {
  parentPort?.postMessage(messageOf(error));
}
