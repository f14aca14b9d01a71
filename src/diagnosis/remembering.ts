/** Keeps the latest results, as most steps of a fit change only some of its parameters. */
export function remembering<T>(
  compute: (key: readonly number[]) => T,
): (key: readonly number[]) => T {
  const known = new Map<string, T>();
  return (key) => {
    const name = key.join();
    if (known.size > 24) known.clear();
    if (!known.has(name)) known.set(name, compute(key));
    return known.get(name) as T;
  };
}
