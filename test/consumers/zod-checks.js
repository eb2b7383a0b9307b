// Runs generated zod schemas on right and wrong values. Their types alone say little: a recursive one is `any`.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { bare } from './type-checks.js';
import { valuesOf } from './values.js';

const MAX_VALUES = 250;

async function load(path) {
  const { default: ts } = await import('typescript');
  const code = readFileSync(path, 'utf8').replace("'zod/v3'", JSON.stringify(import.meta.resolve('zod/v3')));
  const script = path.replace(/ts$/, 'mjs');
  writeFileSync(script, ts.transpile(code, { target: 'es2022', module: 'es2022' }));
  return import(pathToFileURL(script));
}

function verdictOf(zodSchema, value) {
  try {
    return zodSchema.safeParse(value).success ? 'accepted' : 'refused';
  } catch (error) {
    return `threw ${error.message}`;
  }
}

/** How many values were tried, and those that got the wrong verdict, by name. */
export async function zodChecks(schemas, path) {
  const exported = await load(path).catch((error) => error);
  if (exported instanceof Error) return { checks: 1, failed: { loads: exported.message } };
  const byBareName = new Map(Object.entries(exported).map(([name, value]) => [bare(name), value]));
  const components = Object.entries(schemas.root.components?.schemas ?? {});
  const count = components.length > 100 ? MAX_VALUES / 25 : MAX_VALUES;
  const result = { checks: 0, failed: {} };
  for (const [name, schema] of components) {
    const zodSchema = exported[`z${name}`] ?? byBareName.get(bare(`z${name}`));
    for (const value of valuesOf(schemas, schema, count)) {
      const isRight = schemas.accepts(schema, value);
      const verdict = verdictOf(zodSchema, value);
      result.checks++;
      if (verdict !== (isRight ? 'accepted' : 'refused'))
        result.failed[`${isRight ? 'right' : 'wrong'} ${name} ${JSON.stringify(value)}`] = verdict;
    }
  }
  return result;
}
