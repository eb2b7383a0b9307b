#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectVariable(assignment: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = assignment.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [assignment.slice(0, equals)]: assignment.slice(equals + 1) };
}

function withMessageFlags(command: Command): Command {
  return command.option('--strict', 'fail on warnings').option('--quiet', 'show only what fails the run');
}

function formatFlag(...formats: string[]): Option {
  return new Option('--format <format>', 'how to report').choices(formats).default('text');
}

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const program = new Command('oaspipe')
  .description('One OpenAPI description in, one file per audience out.')
  .version(version)
  .showHelpAfterError('Add --help to see how to call it.')
  .exitOverride();

// Each command is imported when it is called, so that none pays for another's libraries.
withMessageFlags(program.command('run'))
  .description('run a pipeline file and write its outputs')
  .argument('[pipeline...]', 'pipeline files (default: pipeline.yaml)')
  .option('--only <name>', 'make only this output (repeatable)', collect)
  .option('--var <name=value>', 'set a variable (repeatable)', collectVariable)
  .addOption(formatFlag('text', 'json'))
  .action(async (pipelines, flags) => (await import('./run.js')).runCommand(pipelines, flags));

const overlay = program.command('overlay').description('work with Overlay documents');

withMessageFlags(overlay.command('apply'))
  .description('apply overlays to a document')
  .usage('[options] [spec] <overlay...>')
  .argument('<files...>', "the document (default: the first overlay's `extends`), then the overlays")
  .option('-o, --output <file>', 'where to write the result (default: standard output)')
  .addOption(new Option('--dialect <dialect>', 'the language of the targets').choices(['rfc9535', 'jsonpath-plus']))
  .action(async (paths, flags) => (await import('./overlay-apply.js')).overlayApplyCommand(paths, flags));

withMessageFlags(overlay.command('check'))
  .description('check overlays against the Overlay specification')
  .argument('<overlay...>', 'overlay files')
  .addOption(formatFlag('text', 'json'))
  .action(async (paths, flags) => (await import('./overlay-check.js')).overlayCheckCommand(paths, flags));

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough; that is no failure.
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) process.stderr.write(`error: Cannot write to standard output: ${error.message}\n`);
    process.exitCode = 1;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
