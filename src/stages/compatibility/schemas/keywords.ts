import { type Json, sameData } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';
import type { Node } from '../../../openapi/model/node.js';
import { listOf } from '../../../problems/wording.js';
import { type Comparison, isExperimental } from '../comparison.js';
import { areEquivalent } from '../equivalence.js';
import type { MergedSchema } from './merged-schema.js';

/** Where a keyword stands in each release, for a message. */
function placesOf(old: MergedSchema, current: MergedSchema, key: string): { key: string; old?: Node; new?: Node } {
  const [[before], [after]] = [old.with(key), current.with(key)];
  return { key, ...(before && { old: before }), ...(after && { new: after }) };
}

/** Gives false if the two have no data in common, so that there is nothing more to compare. */
export function compareTypes(at: Comparison, old: MergedSchema, current: MergedSchema): boolean {
  const [was, is] = [old.type, current.type];
  if (was === is) return true;
  const [what, places] = [`the type goes from ${was ?? 'any'} to ${is ?? 'any'}`, placesOf(old, current, 'type')];
  const holds = (outer: string | undefined, inner: string | undefined): boolean =>
    outer === undefined || inner === 'nothing' || (outer === 'number' && inner === 'integer');
  at[holds(was, is) ? 'narrower' : holds(is, was) ? 'wider' : 'different'](what, places);
  return holds(was, is) || holds(is, was);
}

export function compareValues(at: Comparison, old: MergedSchema, current: MergedSchema): void {
  const [was, is] = [old.enumeration, current.enumeration];
  if (!was && !is) return;
  const places = placesOf(old, current, 'enum');
  const [wasClosed, isClosed] = [!!was && !was.isOpen, !!is && !is.isOpen];
  const shown = (texts: readonly string[]): string =>
    listOf(
      texts.map((text) => text.replace(/^"(.+)"$/s, '$1')),
      'and',
      8,
    );
  if (isClosed && !wasClosed) at.narrower(`only ${shown([...(is?.values.keys() ?? [])])} can now occur`, places);
  if (wasClosed && !isClosed) at.wider('values outside the enum can now occur', places);
  if (!was || !is) return;
  for (const [text, nodes] of was.values) {
    const [details, successor] = [{ ...places, marks: nodes }, is.values.get(text)];
    const what = `the value ${shown([text])} is gone`;
    if (isExperimental(nodes)) continue;
    if (successor && isExperimental(successor)) at.demoted(`the value ${shown([text])}`, details);
    if (successor) continue;
    // An open enum still lets it through, but says nothing on what becomes of it.
    if (!isClosed && at.sender === 'client') at.unclassified(`${what} from an open enum`, details);
    else at.narrower(what, details);
  }
  const added = [...is.values.keys()].filter((text) => !was.values.has(text));
  const what = added.length > 1 ? `the values ${shown(added)} are new` : `the value ${shown(added)} is new`;
  if (added.length && wasClosed) at.wider(what, places);
  else if (added.length) at.note('addition', what, 'Clients expect new values here.', places);
}

const BOUNDS = [
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
];

interface Bound {
  /** Greater for a tighter bound. */
  readonly tightness: number | bigint;
  readonly isExclusive: boolean;
  readonly text: string;
}

const isTighter = (a: Bound | undefined, b: Bound | undefined): boolean =>
  !!a && (!b || a.tightness > b.tightness || (!(a.tightness < b.tightness) && a.isExclusive && !b.isExclusive));

function boundOf(schema: MergedSchema, keyword: string): Bound | undefined {
  let tightest: Bound | undefined;
  for (const part of schema.with(keyword).filter((one) => typeof one.get(keyword) === 'number')) {
    const spelling = spellingOf(part.value, keyword);
    const exclusive =
      keyword.endsWith('imum') && part.get(keyword === 'minimum' ? 'exclusiveMinimum' : 'exclusiveMaximum') === true;
    const value = /^-?\d+$/.test(spelling) ? BigInt(spelling) : (part.get(keyword) as number);
    const tightness = keyword.startsWith('min') ? value : -value;
    // Among whole numbers, "above 0" is "at least 1".
    const steps = exclusive && schema.type === 'integer' && typeof tightness === 'bigint';
    const bound = {
      tightness: steps ? tightness + 1n : tightness,
      isExclusive: exclusive && !steps,
      text: spelling + (exclusive ? ' (exclusive)' : ''),
    };
    if (isTighter(bound, tightest) && (spelling !== '0' || !/^min[A-Z]/.test(keyword))) tightest = bound;
  }
  return tightest;
}

export function compareBounds(at: Comparison, old: MergedSchema, current: MergedSchema): void {
  for (const keyword of BOUNDS) {
    const [was, is] = [boundOf(old, keyword), boundOf(current, keyword)];
    const change = isTighter(is, was) ? 'narrower' : isTighter(was, is) ? 'wider' : undefined;
    if (change)
      at[change](
        `\`${keyword}\` goes from ${was?.text ?? 'none'} to ${is?.text ?? 'none'}`,
        placesOf(old, current, keyword),
      );
  }
}

/** Formats of which the second holds all values of the first. */
const WITHIN = new Set(['int32 int64', 'float double', 'uri uri-reference', 'uri iri', 'url uri']);
/** Values that say nothing about which data is allowed. */
const IDLE = new Set<Json | undefined>([false, 'password', 'set', 'multiset', 'sequence']);

export function compareConstraints(at: Comparison, old: MergedSchema, current: MergedSchema): void {
  for (const keyword of ['format', 'pattern', 'multipleOf', 'uniqueItems']) {
    const valuesOf = (schema: MergedSchema): Json[] =>
      schema
        .with(keyword)
        .map((part) => part.get(keyword) as Json)
        .filter((value) => keyword === 'pattern' || !IDLE.has(value));
    const [was, is] = [valuesOf(old), valuesOf(current)];
    const implies = (a: Json, b: Json): boolean =>
      a === b || WITHIN.has(`${a} ${b}`) || (keyword === 'multipleOf' && Number.isInteger(Number(a) / Number(b)));
    const [gains, loses] = [
      is.some((b) => !was.some((a) => implies(a, b))),
      was.some((b) => !is.some((a) => implies(a, b))),
    ];
    if (!gains && !loses) continue;
    const change = !loses ? 'narrower' : !gains ? 'wider' : keyword === 'pattern' ? 'unclassified' : 'different';
    const shown = (values: Json[]): string => (values.length ? listOf(values.map(String)) : 'none');
    at[change](`\`${keyword}\` goes from ${shown(was)} to ${shown(is)}`, placesOf(old, current, keyword));
  }
}

/** What 3.0's dialect keeps as an extension, and what else is compared only for being the same. */
const OPAQUE = [
  ...'not if then else contains minContains maxContains prefixItems patternProperties propertyNames unevaluatedItems'.split(
    ' ',
  ),
  ...'unevaluatedProperties dynamicRef recursiveRef alternative-schema oas-draft-alternativeSchema'.split(' '),
].map((keyword) => `x-${keyword}`);

export function compareTheRest(at: Comparison, old: MergedSchema, current: MergedSchema): void {
  const releases = [old.release, current.release] as const;
  const lacks = (own: readonly Node[], others: readonly Node[], isSame: (a: Node, b: Node) => boolean): boolean =>
    own.some((a) => !others.some((b) => isSame(a, b)));
  const compare = (
    was: readonly Node[],
    is: readonly Node[],
    isSame: (a: Node, b: Node) => boolean,
  ): [boolean, boolean] => [lacks(was, is, isSame), lacks(is, was, (b, a) => isSame(a, b))];

  const [loses, gains] = compare(
    [...old.rules, ...old.under('not')],
    [...current.rules, ...current.under('not')],
    (a, b) => a.key === b.key && areEquivalent(releases, a, b),
  );
  if (loses || gains)
    at[!loses ? 'narrower' : !gains ? 'wider' : 'unclassified'](
      `a condition ${!loses ? 'is new' : !gains ? 'is gone' : 'has changed'}`,
    );

  const present = new Set([...old.parts, ...current.parts].flatMap((part) => Object.keys(part.value)));
  for (const key of [
    ...OPAQUE,
    '$ref',
    'xml',
    'alternativeSchema',
    ...(at.sender === 'client' ? ['default'] : []),
  ].filter((one) => present.has(one))) {
    const isSame = (a: Node, b: Node): boolean => {
      const [first, second] = [a.child(key), b.child(key)];
      return first && second && first.kind !== 'Data'
        ? areEquivalent(releases, first, second)
        : sameData(a.get(key), b.get(key));
    };
    if (compare(old.with(key), current.with(key), isSame).includes(true))
      at.unclassified(`\`${key.replace(/^x-/, '')}\` has changed`, placesOf(old, current, key));
  }
  const [was, is] = [old, current].map((schema) => schema.under('discriminator')[0]?.get('propertyName'));
  if (was !== undefined && was !== is)
    at.unclassified('the discriminator has changed', placesOf(old, current, 'discriminator'));
}
