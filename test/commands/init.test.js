import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { api, ok } from '../support/descriptions.js';
import { Project, parse } from '../support/project.js';

test('init writes the stages that a description needs, in a pipeline that runs', () => {
  const project = new Project({
    'api/swagger.yaml': api(
      { paths: { '/a': { $ref: 'a.yaml' } }, definitions: { A: { type: 'string', 'x-extensible-enum': ['a'] } } },
      '2.0',
    ),
    'api/a.yaml': { get: { 'x-internal': true, responses: ok } },
  });
  assert.equal(project.cli(['init']).status, 0);
  const text = project.read('pipeline.yaml');
  const { stages, outputs } = parse(text);
  assert.deepEqual(
    [stages, outputs.public.stages],
    [
      [{ upgrade: '3.0' }, 'expand-enums'],
      [{ strip: 'x-internal' }, 'validate'],
    ],
  );
  assert.ok(existsSync(project.path(decodeURI(/\$schema=(.*)/.exec(text)[1]))));
  assert.equal(project.cli(['run', '--strict']).status, 0);
});

test('init never overwrites, and needs a description', () => {
  const project = new Project({ 'openapi.yaml': api(), 'pipeline.yaml': 'mine' });
  assert.deepEqual([project.cli(['init']).status, project.read('pipeline.yaml')], [2, 'mine']);
  assert.equal(new Project().cli(['init']).status, 2);
  assert.equal(new Project({ 'a.yaml': 'a: 1' }).cli(['init', 'a.yaml']).status, 1);
});
