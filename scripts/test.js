// Runs the test files on every core.
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { globSync } from 'tinyglobby';

const flags = [
  // The tests make much short-lived garbage.
  '--min-semi-space-size=32',
  '--max-semi-space-size=64',
  '--test',
  `--test-concurrency=${availableParallelism()}`,
  '--test-reporter=spec',
];
// Where this is set, each process reads all certificates as it starts. No test uses TLS.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };
const { status } = spawnSync(process.execPath, [...flags, ...globSync('test/*/*.test.js')], { env, stdio: 'inherit' });
process.exitCode = status ?? 1;
