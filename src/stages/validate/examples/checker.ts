import { memoized } from '../../../collections/memo.js';
import { isArray, isObject, type Key } from '../../../document/tree/json.js';
import { typesOf } from '../../../openapi/meaning/constraints/types.js';
import { enumOverrulesNullable, nullabilityOf, nullableKey } from '../../../openapi/meaning/null.js';
import { declarationsIn, partsOf } from '../../../openapi/meaning/parts.js';
import { annotationOf, useOf } from '../../../openapi/meaning/uses.js';
import { dialectOf } from '../../../openapi/model/dialect.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { UNIONS } from '../../../openapi/model/schema-keywords.js';
import type { Reporter } from '../../../problems/problem.js';
import { countMistake, typeMistake, valueMistake } from './assertions.js';
import { Datum, type Mistake, mistakeIn } from './datum.js';
import { forbiddenEntry, missingProperties, type Rule, rulesAt, rulesFor } from './entries.js';
import { PartFinder, type Parts } from './parts.js';
import type { Patterns } from './patterns.js';
import type { Sender } from './senders.js';
import type { Skipped } from './skipped.js';
import { fits, type Outcome, unionOutcome } from './unions.js';

/** How a value is checked. */
interface Scope {
  /** Undefined under `not`, `if` and `contains`, which ask about the data as it is. */
  readonly sender: Sender | undefined;
  /** The schema objects that hold for the value outside the branch at hand. */
  readonly around: readonly Node[];
  readonly depth: number;
}

/** Unions and values inside each other take the stack, and references alone do not. */
const DEEPEST = 64;
const FITS: Outcome = { mistakes: [], evaluated: [] };
const LEFT_OUT = { client: ['readOnly'], server: ['writeOnly'], either: ['readOnly', 'writeOnly'] };

const unevaluatedKeyword = ({ value }: Datum): string =>
  isArray(value) ? 'unevaluatedItems' : 'unevaluatedProperties';

const failing = (...mistakes: (Mistake | undefined)[]): Outcome => ({
  mistakes: mistakes.filter((mistake) => mistake !== undefined),
  evaluated: [],
});

const together = (outcomes: readonly Outcome[]): Outcome => ({
  mistakes: [...new Set(outcomes.flatMap(({ mistakes }) => mistakes))],
  evaluated: [...new Set(outcomes.flatMap(({ evaluated }) => evaluated))],
});

/** Checks data against the schemas of one description, as `openapi/meaning/` reads them. */
export class Checker {
  readonly #graph: Graph;
  readonly #patterns: Patterns;
  readonly #report: Reporter;
  readonly #skipped: Skipped;

  readonly #finder: PartFinder;
  /** The outcomes so far. Without them, unions of unions would take exponential time, and a cycle of them no end. */
  readonly #known = { directed: new Map<Datum, Map<Node, Outcome>>(), plain: new Map<Datum, Map<Node, Outcome>>() };

  constructor(graph: Graph, patterns: Patterns, report: Reporter, skipped: Skipped) {
    this.#graph = graph;
    this.#patterns = patterns;
    this.#report = report;
    this.#skipped = skipped;

    this.#finder = new PartFinder(graph);
  }

  mistakesIn(datum: Datum, schemas: readonly Node[], sender: Sender): readonly Mistake[] {
    this.#known.directed.clear();
    this.#known.plain.clear();
    return this.#check(datum, schemas, { sender, around: [], depth: 0 }).mistakes;
  }

  #check(given: Datum, schemas: readonly Node[], outer: Scope): Outcome {
    const [first] = schemas;
    if (!first) return FITS;
    const isWrittenElsewhere = given.entries.size === 1 && typeof given.entries.get('$ref')?.value === 'string';
    if (isWrittenElsewhere) {
      this.#skipped.reference(first);
      return FITS;
    }
    if (given.value === null) return failing(this.#nullMistake(given, schemas));
    if (outer.depth > DEEPEST) return this.#tooDeep(first);
    const parts = this.#finder.partsFor(given, schemas);
    const { asserting } = parts;
    const datum = given.isText ? given.readAs(asserting.flatMap(({ value }) => typesOf(value) ?? [])) : given;
    const wrongType = asserting.map((part) => typeMistake(datum, part)).find(Boolean);
    if (wrongType) return failing(wrongType);
    this.#skipped.keywords(datum, parts);

    const scope = { ...outer, around: [...outer.around, ...asserting], depth: outer.depth + 1 };
    const inPlace = new Map(
      asserting.map((part) => [
        part,
        together([...this.#unions(datum, part, parts, scope), ...this.#conditions(datum, part, scope)]),
      ]),
    );
    // With a wrong discriminator value, there is no telling which keys the variant would have spoken for.
    const closing = parts.mistakes.length ? [] : asserting.filter((part) => part.has(unevaluatedKeyword(datum)));
    return together([
      failing(...parts.mistakes, ...asserting.map((part) => valueMistake(datum, part, this.#patterns))),
      this.#entries(datum, asserting, scope),
      ...inPlace.values(),
      ...closing.map((part) => this.#unevaluated(datum, part, this.#finder.seenBy(part, parts), inPlace, scope)),
    ]);
  }

  #tooDeep(schema: Node): Outcome {
    this.#report.warning({
      code: 'validate/example-unchecked',
      message: `An example reaches this schema through more than ${DEEPEST} values and unions, and is checked no further.`,
      remedy: 'Make the example shallower, or merge unions that only hold another union.',
      at: (schema.owner?.kind === 'Schema' ? schema.owner : schema).path,
    });
    return FITS;
  }

  #nullMistake(datum: Datum, schemas: readonly Node[]): Mistake | undefined {
    const refusing = schemas.find((schema) => !nullabilityOf(this.#graph).admitsNull(schema));
    if (!refusing) return undefined;
    const parts = [...partsOf([refusing], this.#graph)];
    const unknown = parts.find((part) => !dialectOf(part));
    if (unknown) {
      this.#skipped.dialect(unknown);
      return undefined;
    }
    const saysNullable = ({ value }: Node): boolean =>
      nullableKey(value) !== undefined || !!typesOf(value)?.includes('null');
    const listing = parts.find((part) => saysNullable(part) && enumOverrulesNullable(part.value));
    if (listing) return mistakeIn(datum, listing, 'enum', 'is null, which `enum` does not list', 'Give it a value');
    return mistakeIn(datum, refusing, 'type', 'is null, which its schema does not allow', 'Give it a value');
  }

  /** A schema that applies to the same value as the one that holds it. */
  #branch(datum: Datum, { holder, keyword, schema, forbids }: Rule, scope: Scope): Outcome {
    if (!schema) return forbids ? failing(mistakeIn(datum, holder, keyword, 'is not allowed')) : FITS;
    const all = scope.sender ? this.#known.directed : this.#known.plain;
    const known = memoized(all, datum, () => new Map<Node, Outcome>());
    const earlier = known.get(schema);
    if (earlier) return earlier;
    known.set(schema, FITS);
    const outcome = this.#check(datum, [schema], scope);
    known.set(schema, outcome);
    return outcome;
  }

  #unions(datum: Datum, part: Node, { all, settled }: Parts, scope: Scope): Outcome[] {
    if (settled.has(part)) return [];
    return UNIONS.flatMap((keyword) => {
      const branches = part.items(keyword).flatMap((_, index) => rulesAt(part, keyword, index));
      // A subtype of a union that lists it has made the choice.
      const targets = branches.map(({ schema }) => schema && useOf(schema, this.#graph.resolver)?.target);
      if (!branches.length || targets.some((target) => target && all.has(target))) return [];
      const outcomes = branches.map((branch) => this.#branch(datum, branch, scope));
      return [unionOutcome(datum, part, keyword, outcomes)];
    });
  }

  #conditions(datum: Datum, part: Node, scope: Scope): Outcome[] {
    const ask = (value: Datum, rule: Rule): Outcome => this.#branch(value, rule, { ...scope, sender: undefined });
    const outcomes: Outcome[] = [];
    const applying: Rule[] = [];
    const uri = part.string('$ref');
    const target = uri === undefined ? undefined : this.#graph.resolver.resolve(uri, part);
    if (target?.value === false || part.items('allOf').includes(false))
      outcomes.push(failing(mistakeIn(datum, part, 'allOf', 'is not allowed')));
    // A schema that we cannot see may speak for any key.
    const isUnseen = part.has('$dynamicRef') || part.has('$recursiveRef') || (uri !== undefined && !target);
    if (isUnseen) outcomes.push({ mistakes: [], evaluated: [...datum.entries.keys()] });
    for (const rule of rulesAt(part, 'not'))
      if (fits(ask(datum, rule))) outcomes.push(failing(mistakeIn(datum, part, 'not', 'is what `not` rules out')));
    for (const rule of rulesAt(part, 'if')) {
      const answer = ask(datum, rule);
      if (fits(answer)) outcomes.push(answer);
      applying.push(...rulesAt(part, fits(answer) ? 'then' : 'else'));
    }
    for (const rule of isArray(datum.value) ? rulesAt(part, 'contains') : []) {
      const evaluated = [...datum.entries].filter(([, item]) => fits(ask(item, rule))).map(([index]) => index);
      outcomes.push({ ...failing(countMistake(datum, part, 'Contains', evaluated.length)), evaluated });
    }
    for (const [key, entry] of isObject(datum.value) ? datum.entries : []) {
      applying.push(...rulesAt(part, 'dependentSchemas', key));
      if (!isArray(part.child('dependencies')?.get(key))) applying.push(...rulesAt(part, 'dependencies', key));
      if (rulesAt(part, 'propertyNames').some((rule) => !fits(ask(new Datum(key), rule))))
        outcomes.push(failing(mistakeIn(entry, part, 'propertyNames', 'is not an allowed name', 'Rename it')));
    }
    return [...outcomes, ...applying.map((rule) => this.#branch(datum, rule, scope))];
  }

  /** The declaration by which a property is not for this sender. */
  #leftOutBy(name: Key, { sender, around }: Scope): { schema: Node; keyword: string } | undefined {
    const declarations = declarationsIn(around, name);
    for (const keyword of sender ? LEFT_OUT[sender] : []) {
      const schema = declarations.find((one) => annotationOf(one, keyword, this.#graph.resolver) === true);
      if (schema) return { schema, keyword };
    }
    return undefined;
  }

  #entry(entry: Datum, container: Datum, rules: readonly Rule[], scope: Scope): readonly Mistake[] {
    const forbidding = rules.find(({ forbids }) => forbids);
    if (forbidding) return [forbiddenEntry(entry, container, forbidding)];
    const schemas = rules.flatMap(({ schema }) => schema ?? []);
    return this.#check(entry, schemas, { ...scope, around: [] }).mistakes;
  }

  #entries(datum: Datum, parts: readonly Node[], scope: Scope): Outcome {
    const mistakes: Mistake[] = [];
    const evaluated: Key[] = [];
    for (const [key, entry] of datum.entries) {
      const rules = parts.flatMap((part) => rulesFor(part, key, this.#patterns));
      if (rules.some(({ forbids }) => !forbids)) evaluated.push(key);
      const stray = scope.sender === 'either' ? undefined : this.#leftOutBy(key, scope);
      if (stray) {
        const says = `is \`${stray.keyword}\`, so ${scope.sender === 'client' ? 'a client' : 'the API'} does not send it`;
        mistakes.push(mistakeIn(entry, stray.schema, stray.keyword, says, 'Remove it'));
      }
      for (const mistake of this.#entry(entry, datum, rules, scope)) mistakes.push(mistake);
    }
    const isExcused = (name: string): boolean => this.#leftOutBy(name, scope) !== undefined;
    const missing = isObject(datum.value) ? missingProperties(datum, parts, isExcused, mistakes) : [];
    return { mistakes: [...missing, ...mistakes], evaluated };
  }

  #unevaluated(
    datum: Datum,
    part: Node,
    seen: readonly Node[],
    inPlace: ReadonlyMap<Node, Outcome>,
    scope: Scope,
  ): Outcome {
    const keyword = unevaluatedKeyword(datum);
    const evaluated = [...datum.entries.keys()];
    if (seen.some((inner) => inner !== part && inner.has(keyword))) return { mistakes: [], evaluated };
    const inBranches = new Set(seen.flatMap((inner) => inPlace.get(inner)?.evaluated ?? []));
    const isSpokenFor = (key: Key): boolean =>
      inBranches.has(key) || seen.some((inner) => rulesFor(inner, key, this.#patterns).length > 0);
    const rest = [...datum.entries].filter(([key]) => !isSpokenFor(key));
    return {
      mistakes: rest.flatMap(([, entry]) => this.#entry(entry, datum, rulesAt(part, keyword), scope)),
      evaluated,
    };
  }
}
