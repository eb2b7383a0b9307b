// `npm test`: builds if the source has changed, and runs test files on every core. See CONTRIBUTING.md.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, dirname, relative, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { program } from 'commander';
import { globSync, isDynamicPattern } from 'tinyglobby';

const BUILD_INPUTS = ['src/**', 'scripts/**', 'tsconfig.json', 'package.json', 'node_modules/.package-lock.json'];
const TEST_INPUTS = ['test/**', 'docs/**', 'examples/**', 'overlays/**', 'pipelines/**', '*.md'];
/** What the scripts and the examples write. */
const GENERATED = ['test/*/node_modules', 'test/*/results', 'examples/*/dist'];
/** Holds the fingerprint of the files that dist/ was built from. Every build removes it. */
const STAMP = 'dist/built-from.txt';

const options = program
  .name('npm test --')
  .argument('[files...]', 'test files, folders, globs, or parts of a path (default: all)')
  .option('--name <text>', 'only the tests whose name contains this text, or matches a /regular expression/')
  .option('--watch', 'run again whenever a source file, a test or a page changes')
  .option('--full', 'also run the slow tests, and the property tests at their full length')
  .parse()
  .opts();

const env = {
  ...process.env,
  ...(options.full && { OASPIPE_FULL: '1' }),
  // A test that starts `node` through a shell gets the Node that runs the test.
  PATH: dirname(process.execPath) + delimiter + process.env.PATH,
  // Where this is set, each process reads all certificates as it starts.
  NODE_EXTRA_CA_CERTS: '',
};
const node = (...args) => spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1;

/** Changes whenever one of the files is written, added or removed. */
function fingerprintOf(patterns) {
  const hash = createHash('sha256');
  for (const file of globSync(patterns, { ignore: GENERATED }).sort()) {
    const stats = statSync(file, { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.ctimeMs}\n`);
  }
  return hash.digest('hex');
}

function buildIfStale() {
  const fingerprint = fingerprintOf(BUILD_INPUTS);
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === fingerprint) return 0;
  console.log('Building dist/ with source maps.');
  const status = node('scripts/build.js', '--source-maps');
  if (status === 0) writeFileSync(STAMP, fingerprint);
  return status;
}

function filesNamedBy(argument, all) {
  // npm starts a script in the project's root, and INIT_CWD is where the user typed the command.
  const path = relative('.', resolve(process.env.INIT_CWD ?? '.', argument)).replaceAll(sep, '/');
  if (!existsSync(path) && !isDynamicPattern(path)) return all.filter((file) => file.includes(argument));
  return globSync(path, { ignore: GENERATED }).filter((file) => all.includes(file));
}

function testFiles() {
  const all = globSync('test/*/*.test.js');
  const chosen = program.args.flatMap((argument) => {
    const files = filesNamedBy(argument, all);
    if (!files.length) program.error(`No test file matches ${argument}. To choose tests by their name, use --name.`);
    return files;
  });
  return program.args.length ? [...new Set(chosen)] : all;
}

function reportFlags(name) {
  if (name === undefined) return ['--test-reporter=spec'];
  const pattern = /^\/.+\/[a-z]*$/.test(name) ? name : name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return [`--test-name-pattern=${pattern}`, '--test-reporter=./scripts/report-matching.js'];
}

function runTests() {
  const files = testFiles();
  const flags = [
    // The tests make much short-lived garbage.
    '--min-semi-space-size=32',
    '--max-semi-space-size=64',
    '--enable-source-maps',
    '--test',
    `--test-concurrency=${availableParallelism()}`,
    ...reportFlags(options.name),
  ];
  return buildIfStale() || node(...flags, ...files);
}

// It polls, as a recursive `fs.watch` on Node 20 loses a file that an editor has replaced.
while (options.watch) {
  const watched = [...BUILD_INPUTS, ...TEST_INPUTS];
  const before = fingerprintOf(watched);
  runTests();
  console.log('Watching for changes.');
  while (fingerprintOf(watched) === before) await sleep(500);
}
process.exitCode = runTests();
