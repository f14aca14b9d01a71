// Makes the JSON Schema of a plan from the schema that reads one, so that the two cannot drift apart.
import fs from 'node:fs';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { planSchema } from '../dist/src/plan/schema.js';

/** Some keys pick their form by the value that they are given. These values reach every form. */
const SAMPLES = [[], {}, 0, 'auto', 'none'];
const OFF = { enum: ['off', false] };

function alternativesOf({ getter }) {
  const forms = SAMPLES.map((sample) => convert(getter(sample)));
  const canBeOff = v.safeParse(getter(false), false).success;
  const all = [...forms, ...(canBeOff ? [OFF] : [])].map((form) => JSON.stringify(form));
  return { anyOf: [...new Set(all)].map((form) => JSON.parse(form)) };
}

function overrideSchema({ valibotSchema: schema, jsonSchema }) {
  if (schema.type === 'lazy') return alternativesOf(schema);
  // The message for a wrong value says what a right one is.
  if (schema.type === 'union' && typeof schema.message === 'string')
    return { ...jsonSchema, description: `It ${schema.message}` };
}

/** The library stops at the first step that changes a value, and so misses a list of words or a pair behind one. */
function withoutSteps(schema) {
  if (Array.isArray(schema)) return schema.map(withoutSteps);
  if (schema?.kind !== 'schema') return schema;
  if (schema.pipe) {
    const later = schema.pipe.slice(1).find(({ kind }) => kind === 'schema');
    const isLoose = ['unknown', 'array'].includes(schema.type) || later?.type === 'picklist';
    return withoutSteps((isLoose && later) || schema.pipe[0]);
  }
  if (schema.type === 'lazy') return { ...v.unknown(), type: 'lazy', getter: schema.getter };
  // A default is in the reader's own units, so it would mislead.
  const { entries, ...parts } = { ...schema, default: undefined };
  const own = Object.entries(parts).map(([key, part]) => [
    key,
    key === '~standard' ? part : withoutSteps(part),
  ]);
  const mapped =
    entries && Object.entries(entries).map(([key, entry]) => [key, withoutSteps(entry)]);
  return { ...Object.fromEntries(own), ...(mapped && { entries: Object.fromEntries(mapped) }) };
}

function convert(schema) {
  const json = toJsonSchema(withoutSteps(schema), { errorMode: 'ignore', overrideSchema });
  delete json.$schema;
  delete json.$defs;
  return json;
}

const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A plan for vna-compare',
  description: 'docs/plans.md describes every key.',
  ...convert(planSchema),
};
fs.writeFileSync('dist/plan.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
