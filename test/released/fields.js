// The fields of JSON documents, and their types. Each place, such as `compare.bands[]`, has one
// line: `centerHz:number|null, term?:string`. A `?` marks a field that only some documents have.

/** The keys of these say what could not be found, so they are data and not fields. */
const FREE_KEYS = ['reasons'];

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** An array of plain values is named by what it holds, as `number[]`. */
function fullTypeOf(value) {
  const item = Array.isArray(value) ? value.find((each) => each !== null) : undefined;
  return item === undefined ? typeOf(value) : `${fullTypeOf(item)}[]`;
}

function* objectsIn(value, place) {
  if (Array.isArray(value)) for (const item of value) yield* objectsIn(item, `${place}[]`);
  if (typeOf(value) !== 'object') return;
  yield [place, value];
  for (const [key, child] of Object.entries(value))
    if (!FREE_KEYS.includes(key)) yield* objectsIn(child, `${place}.${key}`);
}

function rootOf(line, json) {
  const [command, script] = line.split(' ');
  if (command === 'node') return script;
  return json?.error ? 'error' : command;
}

/** For each place, every object that is there, and the line that gave it. */
function objectsByPlace(results) {
  const places = new Map();
  for (const [line, { json }] of results)
    for (const [place, object] of objectsIn(json, rootOf(line, json)))
      places.set(place, [...(places.get(place) ?? []), { line, object }]);
  return places;
}

function fieldText(key, objects) {
  const holders = objects.filter((object) => key in object);
  const types = new Set(holders.map((object) => fullTypeOf(object[key])));
  if ([...types].some((type) => type.endsWith('[]'))) types.delete('array');
  return `${key}${holders.length < objects.length ? '?' : ''}:${[...types].sort().join('|')}`;
}

export function fieldsOf(results) {
  const lines = [...objectsByPlace(results)].map(([place, found]) => {
    const objects = found.map(({ object }) => object);
    const keys = [...new Set(objects.flatMap(Object.keys))];
    return [place, keys.map((key) => fieldText(key, objects)).join(', ')];
  });
  return Object.fromEntries(lines.filter(([, text]) => text !== ''));
}

/** A field that was null or empty in every document has shown no type. */
function isAllowed(value, types) {
  const type = fullTypeOf(value);
  if (types.includes(type) || types.join() === 'null') return true;
  return type === 'array'
    ? types.some((each) => each.endsWith('[]'))
    : type.endsWith('[]') && types.includes('array');
}

function breaksOfField(place, field, found) {
  const [, key, isOptional, types] = /^(.+?)(\?)?:(.+)$/.exec(field);
  if (isOptional && !found.some(({ object }) => key in object)) return `${place}.${key} is gone`;
  const broken = found.find(({ object }) =>
    key in object ? !isAllowed(object[key], types.split('|')) : !isOptional,
  );
  if (!broken) return [];
  const now = key in broken.object ? fullTypeOf(broken.object[key]) : 'missing';
  return `${place}.${key} was ${types}, and is ${now} in: ${broken.line}`;
}

/** Warnings come and go with the rules, so a list of them may now be empty. */
const mayBeEmpty = (place) => place.endsWith('warnings[]');

/** Each released field that is gone, or has another type. New fields are no break. */
export function fieldBreaks(released, results) {
  const places = objectsByPlace(results);
  return Object.entries(released).flatMap(([place, text]) => {
    if (!places.has(place)) return mayBeEmpty(place) ? [] : `${place} is gone`;
    const fields = text.split(', ').filter((field) => !(mayBeEmpty(place) && field.includes('?:')));
    return fields.flatMap((field) => breaksOfField(place, field, places.get(place)));
  });
}
