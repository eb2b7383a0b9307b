import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Project } from '../support/project.js';

const project = () =>
  new Project({
    'api.yaml': `openapi: 3.1.0
info: {title: Old, version: '1'}
tags: [{name: a}, {name: b}, {name: c}]
paths:
  /audit:
    get:
      x-internal: true
      responses: {'200': {$ref: '#/components/responses/Log'}}
components:
  responses:
    Log: {description: Log}
`,
    'o.yaml': `overlay: 1.1.0
actions:
  - {target: '$.tags[0]', remove: true}
  - {target: '$.tags[1]', remove: true}
  - target: $.info
    update:
      title: New
`,
    'pipeline.yaml': {
      input: 'api.yaml',
      stages: [{ overlay: 'o.yaml' }],
      outputs: { public: { file: 'out.yaml', stages: [{ strip: 'x-internal' }] } },
    },
  });

test('explain says what each stage did and why, and writes nothing', () => {
  const here = project();
  const { status, stdout } = here.cli(['explain']);
  assert.deepEqual([status, here.read('out.yaml')], [0, undefined]);
  assert.match(stdout, /Log\n +removed: only used by `GET \/audit`, which is `x-internal` at api\.yaml:7/);
  assert.match(
    stdout,
    /tags\[0\]\n +removed: by the action at o\.yaml:3\n.*tags\[2\]\n +removed: by the action at o\.yaml:4/,
  );
});

test('--at gives the history of some nodes, removed ones too', () => {
  const title = project().cli(['explain', '--at', '$.info.title']).stdout;
  assert.match(title, /written: api\.yaml:2\n.*"Old" → "New"\n +changed: written at o\.yaml:7/s);
  assert.doesNotMatch(title, /audit|tags/);
  assert.match(
    project().cli(['explain', '--at', "$.paths['/audit'].get.responses"]).stdout,
    /written: api\.yaml:8\n.*removed: .*`x-internal`/s,
  );
  assert.match(project().cli(['explain', '--at', '$.inf']).stderr, /matches nothing.*Did you mean/s);
});

test('the page cannot take the place of an input', () => {
  assert.equal(project().cli(['explain', '--html', 'api.yaml']).status, 2);
});
