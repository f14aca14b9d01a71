// The names that a build offers: its library's exports, and its plan's keys.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { packageOf } from './run.js';

/** By entry point: each value with its kind, as `judge:function`, and each type, as `Plan:type`. */
export async function exportsOf(root) {
  const entries = Object.entries(packageOf(root).exports).filter(([, file]) =>
    file.endsWith('.js'),
  );
  const declarationOf = (file) => path.join(root, file.replace(/\.js$/, '.d.ts'));
  const program = ts.createProgram(
    entries.map(([, file]) => declarationOf(file)),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const names = {};
  for (const [entry, file] of entries) {
    const values = await import(pathToFileURL(path.join(root, file)).href);
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarationOf(file)));
    names[entry] = checker
      .getExportsOfModule(module)
      .map(({ name }) => `${name}:${name in values ? typeof values[name] : 'type'}`)
      .sort();
  }
  return names;
}

/** By section of the plan: its keys, and the words that a key takes, as `type=log`. Empty if the build has no schema. */
export function planKeysOf(root) {
  const file = path.join(root, 'dist/plan.schema.json');
  if (!fs.existsSync(file)) return {};
  const schema = JSON.parse(fs.readFileSync(file, 'utf8'));
  const keys = {};
  const add = (section, name) => (keys[section] = [...new Set(keys[section]).add(name)]);
  const visit = (node, section, key) => {
    const target = node.$ref
      ?.split('/')
      .slice(1)
      .reduce((parent, name) => parent[name], schema);
    for (const choice of [target, node.anyOf, node.oneOf, node.allOf].flat())
      if (choice) visit(choice, section, key);
    for (const word of [node.const, node.enum].flat())
      if (word !== undefined) add(section, `${key}=${word}`);
    for (const item of [node.items ?? []].flat()) visit(item, section, key);
    const inner = section ? `${section}.${key}` : key;
    for (const [name, child] of Object.entries(node.properties ?? {})) {
      add(inner, name);
      visit(child, inner, name);
    }
  };
  visit(schema, '', 'plan');
  return keys;
}
