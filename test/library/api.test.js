import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import * as library from 'oaspipe';
import { parse, stage, stringify } from 'oaspipe/unified';
import { unified } from 'unified';
import { z } from 'zod';
import { Project } from '../support/project.js';

const TEXT =
  'openapi: 3.1.0 # secret\npaths: {}\ncomponents:\n  schemas:\n    A: {x-a: true}\n    B: {x-b: true}\n    C: {$ref: c.yaml}\n';

test('the library exports little', () => assert.deepEqual(Object.keys(library), ['defineStage', 'run']));

test('a pipeline runs from an object, in memory', async () => {
  const { dir } = new Project();
  const pipeline = { input: 'in.yaml', output: 'out.json', comments: undefined, stages: [{ strip: ['x-a', 'x-b'] }] };
  const { ok, outputs, inputs } = await library.run(pipeline, {
    cwd: dir,
    files: { 'in.yaml': TEXT, 'c.yaml': 'type: string' },
  });
  assert.deepEqual([ok, inputs, readdirSync(dir)], [true, ['in.yaml', 'c.yaml'], []]);
  assert.deepEqual(JSON.parse(outputs[0].text).components.schemas, { C: { type: 'string' } });
});

test('a wrong pipeline is a diagnostic, not an exception', async () => {
  const { ok, diagnostics } = await library.run({ input: 'a', output: 'b', stages: ['nope'] });
  assert.deepEqual([ok, diagnostics[0].code], [false, 'pipeline/invalid']);
});

test('stages work in a plain unified processor, also twice', async () => {
  const own = library.defineStage({
    options: z.object({ version: z.string() }),
    run: (document, { version }) => ({ ...document, openapi: version }),
  });
  const processor = unified()
    .use(parse)
    .use(stage('strip'), 'x-a')
    .use(stage('strip'), 'x-b')
    .use(own, { version: '3.1.1' })
    .use(stringify);
  const file = await processor.process(TEXT.replace('$ref: c.yaml', 'type: string'));
  assert.equal(String(file), 'openapi: 3.1.1\npaths: {}\ncomponents:\n  schemas:\n    C: {type: string}\n');
  await assert.rejects(processor.process(TEXT), { ruleId: 'strip/unbundled', line: 7 });
});
