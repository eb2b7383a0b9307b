import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { CLI } from '../support/project.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const github = (name) => here(`node_modules/@octokit/openapi/generated/${name}.json`);

export const oaspipe = (...args) => [CLI, ...args];
export const redocly = (...args) => [here('node_modules/@redocly/cli/bin/cli.js'), ...args];
export const openapiFormat = (...args) => [here('node_modules/openapi-format/bin/cli.js'), ...args];
export const downConvert = (...args) => [here('node_modules/@apiture/openapi-down-convert/lib/src/cli.js'), ...args];

// Of the other tools, only Redocly would use the network.
const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };

/** Times one whole process. */
export function measure(command, cwd, allowed = [0]) {
  const options = { cwd, env, encoding: 'utf8', maxBuffer: 1 << 30, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] };
  const start = performance.now();
  const { status, stderr, output } = spawnSync(
    process.execPath,
    ['--require', here('resource-usage.cjs'), ...command],
    options,
  );
  const seconds = (performance.now() - start) / 1000;
  if (!allowed.includes(status)) throw new Error(`${command.join(' ')} ended with ${status}:\n${stderr.slice(-2000)}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output[3]);
  return { seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, stderr };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const shown = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHead(...cells) {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

/** Words on the command line select the jobs whose names contain them. */
export const isWanted = (name) => process.argv.length < 3 || process.argv.slice(2).some((word) => name.includes(word));
