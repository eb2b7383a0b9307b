import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { itemsOf } from '../../../document/tree/json.js';
import { listedValues } from '../../meaning/enums.js';
import { declarationsIn } from '../../meaning/parts.js';
import { outerSchema, SameData, withExtensionForm } from '../../meaning/same-data.js';
import { isProperty } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import type { Cause, Hidden } from '../hidden.js';

export const DEPENDENCIES = ['dependentRequired', 'dependencies', 'dependentSchemas'].flatMap(withExtensionForm);

/** The names of the fields that a schema object says something about. */
function fieldsNamedBy(schema: Node): Set<string> {
  const maps = schema.childrenAt(['properties', ...DEPENDENCIES]);
  const dependents = DEPENDENCIES.flatMap((key) => schema.list(key)).flatMap(({ value }) => itemsOf(value));
  const names = [...maps.flatMap(({ fields }) => Object.keys(fields)), ...schema.items('required'), ...dependents];
  return new Set(names.map(String));
}

/** Finds the schemas that say more about a field which is hidden for all of their data, at any depth of a subtype. */
export class NarrowingSchemas {
  readonly #hidden: Hidden;
  readonly #sameData: SameData;
  #byField: Multimap<string, Node> | undefined;

  constructor(hidden: Hidden) {
    this.#hidden = hidden;
    this.#sameData = new SameData(hidden.graph);
  }

  /** Every property of the description with this name. */
  propertiesNamed(name: string): Node[] {
    return declarationsIn(this.#naming(name), name).filter(isProperty);
  }

  /** The visible schemas that name a field which is hidden for their data, each with the reason. `known` are left out. */
  mentioning(name: string, known: ReadonlySet<Node>): [Node, Cause][] {
    return this.#naming(name).flatMap((schema): [Node, Cause][] => {
      const cause = known.has(schema) || this.#hidden.has(schema) ? undefined : this.#hiddenFor(schema, name);
      return cause ? [[schema, cause]] : [];
    });
  }

  /** Whether a property only repeats a hidden property, and does not tell the branches of a `oneOf` apart. */
  onlyNarrows(property: Node): boolean {
    const owner = property.ownerObject;
    const isInBranch = [...closure<Node>([owner], (inner) => [outerSchema(inner)])].some(
      ({ field }) => field === 'oneOf' || field === 'x-oneOf',
    );
    if (isInBranch && listedValues(property.value)) return false;
    return this.#hiddenFor(owner, property.name) !== undefined;
  }

  #hiddenFor(schema: Node, name: string): Cause | undefined {
    for (const other of this.#sameData.around(schema)) {
      const property = other.child('properties', name);
      const cause = property && this.#hidden.causes.get(property);
      if (cause && this.#hidden.isVisible(other)) return cause;
    }
    return undefined;
  }

  #naming(name: string): readonly Node[] {
    if (!this.#byField) {
      this.#byField = new Multimap();
      for (const schema of this.#hidden.graph.all('Schema'))
        for (const field of fieldsNamedBy(schema)) this.#byField.add(field, schema);
    }
    return this.#byField.get(name);
  }
}
