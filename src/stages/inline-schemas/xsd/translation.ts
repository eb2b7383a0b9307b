import type { JsonObject } from '../../../document/tree/json.js';
import type { Version } from '../../../openapi/model/version.js';
import { type Limits, overLimit } from '../../../problems/limits.js';
import { Failure } from '../../../problems/problem.js';
import type { Approximate } from './approximations.js';
import type { Catalog, Space } from './catalog.js';
import type { Widen } from './facets.js';
import type { XsdNode } from './parse.js';

/** More parts than any real type has, and few enough to refuse groups that double at each step. */
const MOST_EXPANSIONS = 200_000;

/** The making of one component. */
export class Translation {
  readonly catalog: Catalog;
  readonly version: Version;
  /** A reference to the component for a global element or type. */
  readonly refer: (definition: XsdNode) => JsonObject;
  readonly widen: Widen;
  readonly approximate: Approximate;
  readonly #limits: Limits;
  readonly #open = new Set<XsdNode>();
  #expansions = 0;

  constructor(
    catalog: Catalog,
    version: Version,
    limits: Limits,
    refer: Translation['refer'],
    widen: Widen,
    approximate: Approximate,
  ) {
    this.catalog = catalog;
    this.version = version;
    this.#limits = limits;
    this.refer = refer;
    this.widen = widen;
    this.approximate = approximate;
  }

  find(space: Space, name: string, user: XsdNode): XsdNode | string | undefined {
    const found = this.catalog.find(space, name, user);
    if (!found) this.widen(user, `The ${space} \`${name}\` is redefined, or in a file that was not read`);
    return found;
  }

  isOpen(definition: XsdNode): boolean {
    return this.#open.has(definition);
  }

  /** Expands a definition in place, which it must not need itself for. */
  within<T>(definition: XsdNode, work: () => T): T {
    const name = definition.attribute('name') ?? definition.tag;
    if (this.#open.has(definition))
      definition.fail(`\`${name}\` is defined by itself.`, 'Break the cycle with a named type for an element.');
    if (this.#open.size > this.#limits.depth)
      throw new Failure(overLimit('depth', this.#limits, `\`${name}\``, definition.place));
    if (++this.#expansions > MOST_EXPANSIONS)
      definition.fail(`\`${name}\` is expanded too often in one type.`, 'Give the elements of the groups named types.');
    this.#open.add(definition);
    const result = work();
    this.#open.delete(definition);
    return result;
  }
}
