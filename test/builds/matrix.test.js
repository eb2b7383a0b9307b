import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { isProseRule } from '../support/descriptions.js';
import { dataPath, needsData, unpacked } from '../support/test-data.js';

const isObject = (value) => typeof value === 'object' && value !== null;

/** Each place where two values differ, at its deepest. */
function differences(ours, theirs, path = []) {
  const isSameShape = isObject(ours) && isObject(theirs) && Array.isArray(ours) === Array.isArray(theirs);
  if (!isSameShape) return ours === theirs ? [] : [{ path, ours, theirs }];
  const keys = new Set([...Object.keys(ours), ...Object.keys(theirs)]);
  return [...keys].flatMap((key) => differences(ours[key], theirs[key], [...path, key]));
}

/** Bundling leaves out a schema file's `$schema` where the description has that dialect anyway. */
const isImpliedDialect = ({ path, ours, theirs }) =>
  path.at(-1) === '$schema' && ours === undefined && theirs === 'https://json-schema.org/draft/2020-12/schema';

test("one pipeline makes of Matrix's 72 files what its own script does", needsData, async () => {
  const theirs = JSON.parse(gunzipSync(readFileSync(dataPath('real/matrix/client-server.json.gz'))));
  const project = unpacked('matrix/data.tar.gz');
  project.write({
    // Matrix's own script hard-codes these three keys.
    'root.yaml': { openapi: theirs.openapi, info: theirs.info, servers: theirs.servers },
    'pipeline.yaml': readFileSync(new URL('matrix.yaml', import.meta.url)),
  });

  const { ok, diagnostics } = await project.run();
  assert.deepEqual(
    diagnostics.filter(({ severity, code }) => severity !== 'info' && !isProseRule(code)),
    [],
  );
  assert.ok(ok);

  const ours = JSON.parse(project.read('dist/client-server.json'));
  assert.equal(Object.values(ours.paths).flatMap(Object.keys).length, 166);
  assert.deepEqual(
    differences(ours, theirs).filter((difference) => !isImpliedDialect(difference)),
    [],
  );
});
