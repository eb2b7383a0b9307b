import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const HIDE = { 'x-internal': true };
const STAGES = [{ downgrade: '2.0' }, { strip: 'x-internal' }];
const content = (type) => ({ content: { [type]: { schema: { type: 'string' } } } });
const response = (type, more) => ({ description: 'Found', ...content(type), ...more });

/** Whether `strip` warns when it runs on the output of `downgrade` in a separate pipeline. */
async function warns(post) {
  const { doc } = await transform(api({ paths: { '/kilns': { post } } }), STAGES[0]);
  return (await transform(doc, STAGES[1])).codes.includes('strip/media-type');
}

test('in 2.0, a media type that may be that of a hidden response or body is named', async () => {
  const responses = { 200: response('application/json'), 202: response('text/csv', HIDE) };
  assert.equal(await warns({ responses }), true);
  const inOneRun = await transform(api({ paths: { '/kilns': { post: { responses } } } }), STAGES);
  assert.doesNotMatch(inOneRun.codes + inOneRun.text, /strip|text.csv/);
  assert.equal(await warns({ requestBody: { ...content('text/csv'), ...HIDE }, responses: ok }), true);
});

test('a media type that a visible response needs, and plain JSON, give nothing away', async () => {
  assert.equal(await warns({ responses: { 200: response('text/csv'), 202: response('text/csv', HIDE) } }), false);
  assert.equal(await warns({ responses: { ...ok, 202: response('application/json', HIDE) } }), false);
});
