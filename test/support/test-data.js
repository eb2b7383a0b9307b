import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDocument } from '../../dist/document/read/index.js';
import { Project, ROOT } from './project.js';
import { slow } from './slow.js';

const DATA = process.env.OASPIPE_TEST_DATA;

/** Why the suites and the real descriptions cannot be read, or false. */
export const lacksData = !DATA && 'OASPIPE_TEST_DATA is not set';

/** Test options for a test that reads the public suites or the real descriptions. Each counts as `slow`. */
export const needsData = { skip: slow.skip || lacksData };

export const dataPath = (...parts) => join(DATA, ...parts);

export function documentsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(?:json|ya?ml)$/.test(name));
  assert.ok(names.length > 0, `${folder} has no documents`);
  return names.sort().map((name) => join(folder, name));
}

/** A file as plain data, for a test whose subject is not reading. `parse` would take many times as long. */
export const dataIn = (file) => JSON.parse(JSON.stringify(readDocument(file, readFileSync(file)).value));

/** The small published descriptions of `@readme/oas-examples`, for a version such as `3.1` or `3.1/json`. */
export const readmeExamples = (folder) => documentsIn(join(ROOT, 'node_modules/@readme/oas-examples', folder));

/** A project that holds the files of an archive under `real/`. */
export function unpacked(archive) {
  const project = new Project();
  const { status, stderr } = spawnSync('tar', ['xzf', dataPath('real', archive)], { cwd: project.dir });
  assert.equal(status, 0, String(stderr));
  return project;
}

export const digitalOcean = () => unpacked('digitalocean/specification.tar.gz');
