import type { Place } from '../problems/place.js';
import type { Files } from '../sources/files.js';
import type { ReleaseChange, Verdict } from '../stages/compatibility/policy/verdict.js';
import { type Palette, plural, printable } from './text.js';

const HEADINGS = {
  break: 'Breaking changes',
  unclassified: 'Changes that cannot be classified',
  addition: 'Additions',
  compatible: 'Other changes',
} as const;
const MOST_OPERATIONS = 5;

function sections({ changes }: Verdict): [string, ReleaseChange[]][] {
  const all = Object.entries(HEADINGS).map(([impact, heading]): [string, ReleaseChange[]] => [
    heading,
    changes.filter((change) => change.impact === impact),
  ]);
  return all.filter(([, found]) => found.length);
}

function operationsOf({ operations }: ReleaseChange, show: (name: string) => string): string {
  const more = operations.length - MOST_OPERATIONS;
  return operations.slice(0, MOST_OPERATIONS).map(show).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function changesText(verdict: Verdict, files: Files, paint: Palette): string {
  const lines = sections(verdict).flatMap(([heading, changes]) => [
    paint.bold(`${heading} (${changes.length})`),
    ...changes.flatMap((change) => [
      `  ${printable(operationsOf(change, String))}`,
      `    ${printable(`${change.message} ${change.consequence}`)}`,
      ...(change.reason ? [`    ${printable(`Accepted: ${change.reason}`)}`] : []),
      paint.dim(`    ${printable(`${files.cite(change.old)} → ${files.cite(change.new)}`)}`),
    ]),
    '',
  ]);
  const { from, to, strategy, changes } = verdict;
  return `${[...lines, printable(`${plural(changes.length, 'change')} from ${from} to ${to}, under ${strategy}.`)].join('\n')}\n`;
}

/** A name in backticks is safe as it is. Outside them, users' text must not become markup. */
function markdown(text: string): string {
  const parts = printable(text).split('`');
  const escaped = (part: string): string => part.replace(/[\\*_[\]<>&~|#]/g, '\\$&');
  // With a backtick of the user's in the text, the code spans cannot be told from the prose.
  const isPlain = parts.length % 2 === 0 || parts.some((part, index) => !part && index > 0 && index < parts.length - 1);
  return isPlain
    ? parts.map(escaped).join('\\`')
    : parts.map((part, index) => (index % 2 ? part : escaped(part))).join('`');
}

const reasonOf = ({ reason }: ReleaseChange): string => (reason ? ` **Accepted:** ${markdown(reason)}` : '');

export function changesMarkdown(verdict: Verdict): string {
  const lines = sections(verdict).flatMap(([heading, changes]) => [
    '',
    `### ${heading}`,
    '',
    ...changes.map(
      (change) =>
        `- ${markdown(`${operationsOf(change, (name) => `\`${name}\``)}: ${change.message} ${change.consequence}`)}${reasonOf(change)}`,
    ),
  ]);
  return `${[`## ${markdown(`Changes from ${verdict.from} to ${verdict.to}`)}`, ...(lines.length ? lines : ['', 'None that concern clients.'])].join('\n')}\n`;
}

export function changesData({ changes, unjudged, ...terms }: Verdict, files: Files): object {
  const position = (place: Place | undefined): object | undefined =>
    place && { file: files.display(place.source.path), ...place.source.position(place.offset) };
  return {
    ...terms,
    changes: changes.map(({ objection, concerned, identity, namedOperation, ...change }) => ({
      ...change,
      old: position(change.old),
      new: position(change.new),
      allowed: !objection,
    })),
  };
}
