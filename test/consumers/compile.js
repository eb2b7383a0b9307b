// Compiles many folders of generated code as one strict project.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const ERROR = /^(.+?)\((\d+),\d+\): error (TS\d+: .*)$/gm;
const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'preserve',
  lib: ['es2022', 'dom', 'dom.iterable'],
  types: [],
  paths: { 'zod/v3': [here('node_modules/zod/v3/index.d.ts')] },
};

function errorsIn(folders, flags) {
  if (!folders.length) return [];
  const project = mkdtempSync(join(tmpdir(), 'oaspipe-consumers-'));
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions: OPTIONS, include: folders }));
  const options = { cwd: project, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const { stdout, stderr, status } = spawnSync(
    here('../../node_modules/.bin/tsc'),
    ['--pretty', 'false', ...flags],
    options,
  );
  rmSync(project, { recursive: true });
  const errors = [...stdout.matchAll(ERROR)].map(([, path, line, message]) => {
    return { folder: dirname(resolve(project, path)), file: basename(path), line: Number(line), message };
  });
  const failedItself = status !== 0 && !errors.some(({ folder }) => folders.includes(folder));
  if (failedItself) throw new Error(`tsc failed: ${stdout}${stderr}`);
  return errors;
}

/** For each folder, whether it parses and its errors. One syntax error stops all type checks, hence the two passes. */
export function compile(folders) {
  const syntaxErrors = errorsIn(folders, ['--listFilesOnly']);
  const parsed = folders.filter((folder) => !syntaxErrors.some((error) => error.folder === folder));
  const errors = [...syntaxErrors, ...errorsIn(parsed, [])];
  const resultOf = (folder) => ({
    parses: parsed.includes(folder),
    errors: errors.filter((error) => error.folder === folder),
  });
  return new Map(folders.map((folder) => [folder, resultOf(folder)]));
}
