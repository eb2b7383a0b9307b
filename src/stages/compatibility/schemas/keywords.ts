import { type Json, sameData } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';
import type { Node } from '../../../openapi/model/node.js';
import { listOf } from '../../../problems/wording.js';
import { type Comparison, isExperimental } from '../comparison.js';
import { areEquivalent } from '../equivalence.js';
import type { MergedSchema } from './merged-schema.js';

/** Where a keyword stands in each release, for a message. */
function placesOf(old: MergedSchema, current: MergedSchema, key: string): { key: string; old?: Node; new?: Node } {
  const [before] = old.with(key);
  const [after] = current.with(key);
  return { key, ...(before && { old: before }), ...(after && { new: after }) };
}

/** Gives false if the two have no data in common, so that there is nothing more to compare. */
export function compareTypes(at: Comparison, old: MergedSchema, current: MergedSchema): boolean {
  const was = old.type;
  const is = current.type;
  if (was === is) return true;
  const what = `the type goes from ${was ?? 'any'} to ${is ?? 'any'}`;
  const places = placesOf(old, current, 'type');
  const holds = (outer: string | undefined, inner: string | undefined): boolean =>
    outer === undefined || inner === 'nothing' || (outer === 'number' && inner === 'integer');
  if (holds(was, is)) at.narrower(what, places);
  else if (holds(is, was)) at.wider(what, places);
  else at.different(what, places);
  return holds(was, is) || holds(is, was);
}

export function compareValues(at: Comparison, old: MergedSchema, current: MergedSchema): void {
  const was = old.enumeration;
  const is = current.enumeration;
  if (!was && !is) return;
  const places = placesOf(old, current, 'enum');
  const wasClosed = !!was && !was.isOpen;
  const isClosed = !!is && !is.isOpen;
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
    const details = { ...places, marks: nodes };
    const successor = is.values.get(text);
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
    const was = boundOf(old, keyword);
    const is = boundOf(current, keyword);
    const isNarrower = isTighter(is, was);
    if (!isNarrower && !isTighter(was, is)) continue;
    const what = `\`${keyword}\` goes from ${was?.text ?? 'none'} to ${is?.text ?? 'none'}`;
    const places = placesOf(old, current, keyword);
    if (isNarrower) at.narrower(what, places);
    else at.wider(what, places);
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
    const was = valuesOf(old);
    const is = valuesOf(current);
    const implies = (a: Json, b: Json): boolean =>
      a === b || WITHIN.has(`${a} ${b}`) || (keyword === 'multipleOf' && Number.isInteger(Number(a) / Number(b)));
    const gains = is.some((b) => !was.some((a) => implies(a, b)));
    const loses = was.some((b) => !is.some((a) => implies(a, b)));
    if (!gains && !loses) continue;

    const shown = (values: Json[]): string => (values.length ? listOf(values.map(String)) : 'none');
    const what = `\`${keyword}\` goes from ${shown(was)} to ${shown(is)}`;
    const places = placesOf(old, current, keyword);
    if (!loses) at.narrower(what, places);
    else if (!gains) at.wider(what, places);
    else if (keyword === 'pattern') at.unclassified(what, places);
    else at.different(what, places);
  }
}

/** What 3.0's dialect keeps as an extension, and what else is compared only for being the same. */
const OPAQUE = [
  'not',
  'if',
  'then',
  'else',
  'contains',
  'minContains',
  'maxContains',
  'prefixItems',
  'patternProperties',
  'propertyNames',
  'unevaluatedItems',
  'unevaluatedProperties',
  'dynamicRef',
  'recursiveRef',
  'alternative-schema',
  'oas-draft-alternativeSchema',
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
  if (loses && gains) at.unclassified('a condition has changed');
  else if (gains) at.narrower('a condition is new');
  else if (loses) at.wider('a condition is gone');

  const present = new Set([...old.parts, ...current.parts].flatMap((part) => Object.keys(part.value)));
  const keys = [...OPAQUE, '$ref', 'xml', 'alternativeSchema'];
  if (at.sender === 'client') keys.push('default');
  for (const key of keys.filter((one) => present.has(one))) {
    const isSame = (a: Node, b: Node): boolean => {
      const first = a.child(key);
      const second = b.child(key);
      return first && second && first.kind !== 'Data'
        ? areEquivalent(releases, first, second)
        : sameData(a.get(key), b.get(key));
    };
    if (compare(old.with(key), current.with(key), isSame).includes(true))
      at.unclassified(`\`${key.replace(/^x-/, '')}\` has changed`, placesOf(old, current, key));
  }
  const discriminatorOf = (schema: MergedSchema): Json | undefined =>
    schema.under('discriminator')[0]?.get('propertyName');
  const was = discriminatorOf(old);
  const is = discriminatorOf(current);
  if (was !== undefined && was !== is)
    at.unclassified('the discriminator has changed', placesOf(old, current, 'discriminator'));
}
