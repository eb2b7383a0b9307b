// Builds dist/ from nothing, so that no module outlives its source file. With --source-maps it is the build that the
// tests use. `npm pack` builds again without them.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values } = parseArgs({ options: { 'source-maps': { type: 'boolean' } } });
const withMaps = (flag) => (values['source-maps'] ? [flag] : []);

const STEPS = [
  ['node_modules/typescript/bin/tsc', ...withMaps('--sourceMap')],
  ['scripts/bundle.js', ...withMaps('--source-maps')],
  ['scripts/compile-validators.js'],
];

rmSync('dist', { recursive: true, force: true });
for (const step of STEPS) {
  const { status } = spawnSync(process.execPath, step, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
