import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { noticesFor } from '../../scripts/notices.js';
import { ROOT } from '../support/project.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);
const isPackage = (specifier) => !specifier.startsWith('.') && !isBuiltin(specifier);
const packageOf = (specifier) => /^(?:@[^/]+\/)?[^/]+/.exec(specifier)[0];
const packagesOf = (specifiers) => [...new Set(specifiers.filter(isPackage).map(packageOf))].sort();

const manifest = JSON.parse(read('package.json'));
const { inputs, outputs } = JSON.parse(read('dist/bundle.meta.json'));

const embeddedFiles = Object.keys(inputs).filter((path) => path.includes('node_modules/'));
const embedded = packagesOf(embeddedFiles.map((path) => path.replace(/^.*node_modules\//, '')));

/** What the bundle imports, what the validators require, and what the source loads through `createRequire`. */
function loadedPackages() {
  const imports = Object.values(outputs).flatMap((output) => output.imports.filter(({ external }) => external));
  const validators = readdirSync(join(ROOT, 'dist/bundle/validators')).flatMap((name) =>
    found(read(`dist/bundle/validators/${name}`), /require\("([^"]+)"\)/g),
  );
  const required = Object.keys(inputs)
    .filter((path) => path.startsWith('dist/'))
    .map(read)
    .filter((text) => text.includes('createRequire(import.meta.url)'))
    .flatMap((text) => found(text, /\b(?:load|load\.resolve|require)\(([^)]*)\)/g))
    .flatMap((argument) => found(argument, /['`](@?[a-z][^'`]*)['`]/g));
  return packagesOf([...imports.map(({ path }) => path), ...validators, ...required]);
}

/** What a user's compiler has to find. */
function importsOfPublicTypes() {
  const files = new Set(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));
  const specifiers = [];
  for (const file of files) {
    for (const specifier of found(read(file), /(?:from |import\()['"]([^'"]+)['"]/g)) {
      specifiers.push(specifier);
      if (specifier.startsWith('.')) files.add(posix.join(posix.dirname(file), specifier).replace(/js$/, 'd.ts'));
    }
  }
  return specifiers;
}

test("the public types do without Node's, which a user may not have installed", () => {
  assert.deepEqual(importsOfPublicTypes().filter(isBuiltin), []);
});

test('the dependencies are just the packages that are loaded, or named in public types', () => {
  const needed = packagesOf([...loadedPackages(), ...importsOfPublicTypes()]);
  assert.deepEqual(Object.keys(manifest.dependencies), needed);
});

test('the manual names just the libraries that are embedded, and none of them is loaded too', () => {
  const [, table] = /^\| Embedded .*\n((?:\|.*\n)+)/m.exec(read('docs/builds.md'));
  assert.deepEqual(found(table, /`([^`]+)`/g).sort(), embedded);
  assert.deepEqual(
    loadedPackages().filter((name) => embedded.includes(name)),
    [],
  );
});

test('undici is loaded only for a download', () => {
  const importsOf = (file) => outputs[file]?.imports ?? [];
  const users = Object.keys(outputs).filter((file) => importsOf(file).some(({ path }) => path === 'undici'));
  assert.deepEqual(
    users.map((file) => outputs[file].entryPoint?.replace(/^lazy:/, '')),
    ['dist/sources/http/download.js'],
  );
  const kinds = Object.keys(outputs).flatMap((file) => importsOf(file).filter(({ path }) => path === users[0]));
  assert.deepEqual([...new Set(kinds.map(({ kind }) => kind))], ['dynamic-import']);
});

test('the notices cover what is embedded, and every copyright line in it', () => {
  const notices = read('dist/bundle/LICENSES.txt');
  const inValidators = ['@seriousme/openapi-schema-validator', 'ajv'];
  assert.deepEqual(found(notices, /^== (.*)/gm).sort(), [...embedded, ...inValidators].sort());
  const lines = embeddedFiles.flatMap((path) => found(read(path), /(copyright.*)/gi));
  assert.deepEqual(
    lines.filter((line) => !notices.includes(line)),
    [],
  );
});

test('code that a library has inlined would get its notice too', () => {
  assert.match(noticesFor(['node_modules/json-p3/dist/json-p3.esm.js']), /iregexp-check/);
});
