// Generates pipeline.schema.json from the zod schemas. OASPIPE_UPDATE=1 writes it; otherwise it must be up to date.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import { z } from 'zod';
import { pipelineSchema, useSchema } from '../../dist/pipeline/file/schema.js';
import { STAGES } from '../../dist/pipeline/registry.js';
import { parse, ROOT } from '../support/project.js';

const FILE = join(ROOT, 'pipeline.schema.json');

function fromZod(schema) {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { target: 'draft-7', io: 'input' });
  return rest;
}

/** The first sentence of a stage's page. */
const summaryOf = (name) =>
  /\n\n(.*?\.)\s/s.exec(readFileSync(join(ROOT, 'docs/stages', `${name}.md`), 'utf8'))[1].replace(/\s+/g, ' ');

async function generate() {
  const [bare, properties] = [[], {}];
  for (const [name, load] of Object.entries(STAGES)) {
    const { definition, check } = (await load()).default;
    const [long, description] = [fromZod(definition.options), summaryOf(name)];
    const canBeBare = !check(null).length;
    if (canBeBare) bare.push({ const: name, description });
    properties[name] = {
      description,
      anyOf: [long, long.properties[definition.main] ?? [], canBeBare ? { type: 'null' } : []].flat(),
    };
  }
  properties.include = { description: 'A file that holds `stages`, or builtin:NAME.', type: 'string' };
  properties.use = {
    description: 'A stage of your own. This runs code.',
    anyOf: [{ type: 'string' }, fromZod(useSchema)],
  };
  const stage = {
    anyOf: [...bare, { type: 'object', properties, additionalProperties: false, minProperties: 1, maxProperties: 1 }],
  };
  const schema = fromZod(pipelineSchema);
  for (const holder of [schema, schema.properties.outputs.additionalProperties]) {
    const { description } = holder.properties.stages;
    holder.properties.stages = { description, type: ['array', 'null'], items: { $ref: '#/definitions/stage' } };
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'An oaspipe pipeline',
    ...schema,
    definitions: { stage },
  };
}

test("the pipeline's JSON Schema is up to date", async () => {
  const text = `${JSON.stringify(await generate(), null, 2)}\n`;
  if (process.env.OASPIPE_UPDATE) writeFileSync(FILE, text);
  assert.equal(readFileSync(FILE, 'utf8'), text);
});

test('it takes the examples, and refuses mistakes', () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse(readFileSync(FILE, 'utf8')));
  for (const name of readdirSync(join(ROOT, 'examples'))) {
    assert.ok(accepts(parse(readFileSync(join(ROOT, 'examples', name, 'pipeline.yaml'), 'utf8'))), name);
  }
  const taking = (stage) => accepts({ input: 'a', output: 'b', stages: [stage] });
  assert.deepEqual(
    [{ downgrade: 3 }, { strip: ['x-a'] }, 'stirp', { strip: { markers: 'x' } }, 'downgrade'].map(taking),
    [true, true, false, false, false],
  );
});
