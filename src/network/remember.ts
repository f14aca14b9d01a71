/** `compute`, which gives its last answer again for as long as it is asked the same thing. */
export function rememberingLast<Key, Answer>(
  compute: (key: Key) => Answer,
  isSame: (a: Key, b: Key) => boolean = Object.is,
): (key: Key) => Answer {
  let last: { key: Key; answer: Answer } | undefined;
  return (key) => {
    if (!last || !isSame(last.key, key)) last = { key, answer: compute(key) };
    return last.answer;
  };
}
