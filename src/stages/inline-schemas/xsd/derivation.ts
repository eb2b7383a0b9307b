import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import type { XsdNode } from './parse.js';

/** What is needed here of a catalog. */
interface Definitions {
  readonly globals: readonly XsdNode[];
  readonly isComplete: boolean;
  named(space: 'type' | 'element'): XsdNode[];
  lookUp(space: 'type' | 'element', name: string, user: XsdNode): XsdNode | undefined;
}

/** The `extension` or `restriction` that makes a type from another. */
export function derivationOf(type: XsdNode): XsdNode | undefined {
  return (type.first('simpleContent', 'complexContent') ?? type).first('extension', 'restriction');
}

/** Whether an element or type forbids what is derived by `method` to stand in for it. */
function blocks(definition: XsdNode, method: string | undefined): boolean {
  const blocked = definition.attribute('block') ?? definition.file().root.attribute('blockDefault') ?? '';
  return blocked.split(/\s+/).some((word) => word === '#all' || word === method);
}

const mayLackText = (element: XsdNode): boolean =>
  element.flag('nillable') || element.attribute('default') !== undefined || element.attribute('fixed') !== undefined;

/** What may stand in for what among the definitions of a catalog: derived types, and members of substitution groups. */
export class Derivations {
  readonly #catalog: Definitions;
  readonly #derived = new Multimap<XsdNode, XsdNode>();
  readonly #members = new Multimap<XsdNode, XsdNode>();
  readonly #withOptionalText: ReadonlySet<XsdNode>;

  constructor(catalog: Definitions) {
    this.#catalog = catalog;
    for (const type of catalog.named('type')) {
      const derivation = derivationOf(type);
      const base = derivation && catalog.lookUp('type', derivation.attribute('base') ?? '', derivation);
      if (base) this.#derived.add(base, type);
    }
    for (const element of catalog.named('element'))
      for (const head of this.#headsOf(element)) this.#members.add(head, element);
    const nodes = [...closure(catalog.globals, (node) => node.children)];
    const types = nodes.filter((node) => node.tag === 'element' && mayLackText(node)).map((one) => this.#typeOf(one));
    this.#withOptionalText = closure(
      types.filter((type) => type !== undefined),
      (type) => this.#derived.get(type),
    );
  }

  #headsOf(element: XsdNode): XsdNode[] {
    const names = element.attribute('substitutionGroup')?.match(/\S+/g) ?? [];
    return names.flatMap((name) => this.#catalog.lookUp('element', name, element) ?? []);
  }

  #typeOf(element: XsdNode): XsdNode | undefined {
    const source = this.typedBy(element);
    const name = source.attribute('type');
    return name === undefined ? source.first('complexType') : this.#catalog.lookUp('type', name, source);
  }

  /** The declaration that gives an element its type: itself, or else the head of its substitution group. */
  typedBy(element: XsdNode): XsdNode {
    const hasType = (one: XsdNode): boolean => !!(one.attribute('type') ?? one.first('simpleType', 'complexType'));
    return [...closure([element], (one) => [this.#headsOf(one)[0]])].find(hasType) ?? element;
  }

  /** The element that a reference names, with those that may stand in for it. */
  substitutes(head: XsdNode): XsdNode[] {
    return [...closure([head], (one) => this.#members.get(one))].filter((one) => !one.flag('abstract'));
  }

  /** The types that content of a declared type may have, which XML picks by `xsi:type`. */
  possibleTypes(declared: XsdNode, element: XsdNode = declared): XsdNode[] {
    const isAllowed = (type: XsdNode): boolean =>
      ![declared, element].some((definition) => blocks(definition, derivationOf(type)?.tag));
    const family = closure([declared], (type) => this.#derived.get(type).filter(isAllowed));
    // A derived simple type has no value that its base lacks.
    const derived = [...family].filter((type) => type !== declared && type.tag === 'complexType');
    const concrete = derived.filter((type) => !type.flag('abstract'));
    // An abstract type stands for those that are not known.
    const areAllKnown = concrete.length > 0 && this.#catalog.isComplete;
    return declared.flag('abstract') && areAllKnown ? concrete : [declared, ...concrete];
  }

  /** Whether some element of this type may be empty whatever its text must be: it is nil, or has a default. */
  hasOptionalText(type: XsdNode): boolean {
    return this.#withOptionalText.has(type);
  }
}
