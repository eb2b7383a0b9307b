import { isContainer, type Json, type Path, someString } from '../document/tree/json.js';
import type { Text } from '../document/write/text.js';
import { notesIn } from '../openapi/model/history.js';
import { rootNode } from '../openapi/model/node.js';
import { versionOf } from '../openapi/model/version.js';
import { hasPassword } from '../problems/passwords.js';
import type { Finding, Reporter } from '../problems/problem.js';
import { summedUp } from '../problems/problem.js';
import { listOf } from '../problems/wording.js';
import type { Document } from '../stage-interface/document.js';

/** The paths of the strings that pass a test. Most outputs have none, which their text shows without a walk. */
function stringsIn(root: Json, text: Text, test: (string: string) => boolean): Path[] {
  const found: Path[] = [];
  const search = (value: Json, path: Path): void => {
    if (typeof value === 'string') found.push(path);
    if (!isContainer(value)) return;
    for (const [key, entry] of Object.entries(value)) if (someString(entry, test)) search(entry, [...path, key]);
  };
  if (text.some(test)) search(root, []);
  return found;
}

/** In prose and examples a password is mostly made up. In the address of a server it is meant to work. */
function reportPasswords(root: Json, text: Text, report: Reporter): void {
  const version = versionOf(root);
  const isServerUrl = (path: Path): boolean =>
    !!version && path.at(-1) === 'url' && rootNode(root, version).child(...path.slice(0, -1))?.kind === 'Server';
  const findingAt = (at: Path, subject: string, remedy: string): Finding => ({
    code: 'write/password',
    message: `${subject} goes into the output with its password.`,
    remedy,
    at,
  });
  const inServers: Finding[] = [];
  const elsewhere: Finding[] = [];
  for (const at of stringsIn(root, text, hasPassword)) {
    if (isServerUrl(at))
      inServers.push(findingAt(at, "This server's URL", 'Remove it, and describe the login under `security`.'));
    else elsewhere.push(findingAt(at, 'A URL in this text', 'If it is a real one, write `<password>` in its place.'));
  }
  summedUp(inServers).forEach(report.warning);
  summedUp(elsewhere).forEach(report.info);
}

function reportVariables(root: Json, text: Text, variables: readonly string[], report: Reporter): void {
  const openings = ['env.', ...variables.map((name) => `${name}}`)].map((rest) => `$\{${rest}`);
  const namesVariable = (string: string): boolean => openings.some((opening) => string.includes(opening));
  const findings = stringsIn(root, text, namesVariable).map(
    (at): Finding => ({
      code: 'pipeline/unfilled',
      message: 'This text names a variable, but variables are filled in only in the pipeline file.',
      remedy: 'To fill it in, use `replace`, or write the action under `overlay: {actions}`.',
      at,
    }),
  );
  summedUp(findings).forEach(report.info);
}

/** A stage that hides reports the markers that a join lost. Without one, a later run on the output could not know. */
function reportLostMarkers({ audits, history }: Document, report: Reporter): void {
  const lost = audits.length ? [] : notesIn(history, 'doubt').filter(({ severity }) => severity === 'error');
  const [first] = lost;
  if (!first) return;
  const markers = listOf([...new Set(lost.map(({ marker }) => marker))], 'or', 5);
  report.info({
    code: 'join/marker-lost',
    message: `The join could not keep all that ${markers} says of its operations, and a later run cannot know.`,
    remedy: 'If you hide by such a marker, do it in this pipeline.',
    place: first.problem.place,
  });
}

/** Reports what only a finished output shows: passwords, the pipeline's unfilled `variables`, and lost markers. */
export function remarkOn(document: Document, text: Text, variables: readonly string[], report: Reporter): void {
  reportPasswords(document.value, text, report);
  reportVariables(document.value, text, variables, report);
  reportLostMarkers(document, report);
}
