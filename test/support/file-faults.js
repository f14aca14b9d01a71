// Makes file operations fail. Loaded with --import, it takes FILE_FAULT="CODE CALLS PATTERN FIRST [TIMES]".
import fs from 'node:fs';
import process from 'node:process';

/** From the `first` call whose path matches, `times` calls fail with `code`; `kill` ends the process there. Returns the way to undo it. */
export function injectFault({ code, calls, pattern = /./, first = 1, times = 1 }) {
  const originals = calls.map((name) => [name, fs[name]]);
  let seen = 0;
  for (const [name, original] of originals)
    fs[name] = (...args) => {
      const isNamed = args.slice(0, 2).some((given) => pattern.test(String(given).slice(0, 500)));
      if (isNamed && ++seen >= first && seen < first + times) {
        if (code === 'kill') process.kill(process.pid, 'SIGKILL');
        throw Object.assign(new Error(`${code}: injected`), { code });
      }
      return original(...args);
    };
  return () => originals.forEach(([name, original]) => (fs[name] = original));
}

if (process.env.FILE_FAULT) {
  const [code, calls, pattern, first, times = 1] = process.env.FILE_FAULT.split(' ');
  injectFault({
    code,
    calls: calls.split(','),
    pattern: new RegExp(pattern),
    first: Number(first),
    times: Number(times),
  });
}
