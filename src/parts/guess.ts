// What a measurement looks like: its kind, the roles of its ports, and its bands. All of it is a guess.
import { markBlankTerms, type Network } from '../network/network.js';
import { bestBy, LIKELIHOOD, portNumbersUpTo, type Guess } from './guess-tools.js';
import { aKind, type Family } from './kind.js';
import { FAMILIES, familyOf, kindOf } from './kinds.js';
import type { StatedKind, KindVariant } from './variant.js';

/** Each kind reads the data as its own, and the likeliest reading wins. What is `stated` is not guessed. */
export function guessPart(data: Network, stated: StatedKind = {}): Guess {
  const network = markBlankTerms(data);
  const families = FAMILIES.filter(
    ({ name, shapes, takesPairs }) =>
      name === (stated.part ?? name) &&
      (!stated.shape || shapes) &&
      (!stated.differential || takesPairs),
  );
  const guesses = families.flatMap(({ guess }) => guess(network, stated) ?? []);
  const best = bestBy(guesses, ({ likelihood }) => likelihood);
  if (!best) return asStated(network, families.at(0) ?? familyOf(stated.part ?? ''), stated);
  const rivals = guesses
    .filter((guess) => guess !== best && guess.likelihood >= best.likelihood - 1)
    .map(
      (rival) =>
        `It was taken for ${aKind(kindOf(best))}, and is about as likely ${aKind(kindOf(rival))}: ${rival.reason}.`,
    );
  return { ...best, doubts: [...rivals, ...(best.doubts ?? [])] };
}

function asStated(
  { ports }: Network,
  { name, portCounts }: Family,
  { shape, differential }: KindVariant,
): Guess {
  const count = !portCounts || portCounts.includes(ports) ? ports : portCounts[0];
  return {
    part: name,
    shape,
    differential,
    ports: portNumbersUpTo(count),
    bandsHz: [],
    rangesHz: [],
    reason: 'as stated',
    likelihood: LIKELIHOOD.none,
    doubts: ['The data does not look like that kind of part, so no band was found.'],
  };
}
