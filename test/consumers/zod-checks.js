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

/** The values for each component, with Ajv's verdicts. */
export function zodCasesOf(schemas) {
  const components = Object.entries(schemas.root.components?.schemas ?? {});
  const count = components.length > 100 ? MAX_VALUES / 25 : MAX_VALUES;
  return components.flatMap(([name, schema]) =>
    valuesOf(schemas, schema, count).map((value) => ({ name, value, isRight: schemas.accepts(schema, value) })),
  );
}

/** How many values were tried, and those that got the wrong verdict, by name. */
export async function zodChecks(cases, path) {
  const exported = await load(path).catch((error) => error);
  if (exported instanceof Error) return { checks: 1, failed: { loads: exported.message } };
  const byBareName = new Map(Object.entries(exported).map(([name, value]) => [bare(name), value]));
  const failed = {};
  for (const { name, value, isRight } of cases) {
    const verdict = verdictOf(exported[`z${name}`] ?? byBareName.get(bare(`z${name}`)), value);
    if (verdict !== (isRight ? 'accepted' : 'refused'))
      failed[`${isRight ? 'right' : 'wrong'} ${name} ${JSON.stringify(value)}`] = verdict;
  }
  return { checks: cases.length, failed };
}
