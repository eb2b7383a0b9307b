import { closure } from '../../../collections/closure.js';
import { type Json, sameData, toPointer } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { layoutOf } from '../../../document/tree/notes.js';
import { ComponentNames } from '../../../openapi/model/editing/component-names.js';
import { groupsOfEqual } from '../../../openapi/model/references/equality.js';
import type { Reporter } from '../../../problems/problem.js';
import { type Component, contentOf } from './components.js';

const textOf = ({ value }: Component): Json | undefined => layoutOf(value)?.value;

const isInOwnFile = ({ value, part }: Component): boolean => layoutOf(value)?.source.path === part.path;

/** Decides which components of the descriptions are equal, and what each is called. */
export class Deduplication {
  /** For each source text, the component that names it: preferably a declared one, in the file that has the text. */
  readonly #byText = new Map<Json | undefined, Component>();
  readonly #survivors = new Map<Component, Component>();
  readonly #names = new Map<Component, string>();

  /** `components` are in the order of their files, the input first. */
  constructor(components: readonly Component[], report: Reporter) {
    const declared = components.filter(({ isDeclared }) => isDeclared);
    for (const component of [...declared.filter(isInOwnFile), ...declared, ...components]) {
      const text = textOf(component);
      if (text && !this.#byText.has(text)) this.#byText.set(text, component);
    }
    const dependenciesOf = ({ dependencies }: Component): Component[] =>
      dependencies.map(({ to }) => this.#originalOf(to));
    // A component that only a bundled copy used is left out with the copy.
    const starts = components.filter((one) => one.isDeclared || one.isUsedDirectly || one.part.isInput);
    const originals = starts.map((one) => this.#originalOf(one));
    const needed = closure(originals, dependenciesOf);
    const nameOf = (one: Component): string => toPointer([...one.section, this.#namesakeOf(one).name]);
    const compared = components.filter((one) => needed.has(one));
    for (const group of groupsOfEqual(compared, { nameOf, contentOf, dependenciesOf })) {
      const survivor = group.find(({ part, isDeclared }) => part.isInput || isDeclared) ?? group[0];
      for (const component of group) this.#survivors.set(component, survivor ?? component);
    }
    this.#name(components, report);
  }

  /** A bundled component takes the name that the same source text has in another description. */
  #namesakeOf(component: Component): Component {
    const other = component.isDeclared || component.part.isInput ? undefined : this.#byText.get(textOf(component));
    return other && String(other.section) === String(component.section) ? other : component;
  }

  /** A component bundled from another joined file belongs to that file, even after a rename. */
  #originalOf(component: Component): Component {
    const other = this.#byText.get(textOf(component));
    if (!other || component.part.isInput || other.part === component.part || !isInOwnFile(other)) return component;
    if (!component.isDeclared) return this.#namesakeOf(component);
    // A key beside the reference, a marker perhaps, makes the component a different one.
    const isSameName = other.name === component.name && String(other.section) === String(component.section);
    return isSameName && sameData(component.value, textOf(component)) ? other : component;
  }

  #name(components: readonly Component[], report: Reporter): void {
    const survivors = components.filter((component) => this.survives(component));
    const names = new ComponentNames({});
    const taken = new Set<string>();
    for (const component of survivors) {
      const path = [...component.section, this.#namesakeOf(component).name];
      if (taken.has(String(path))) continue;
      taken.add(String(path));
      names.reserve(path);
      this.#names.set(component, String(path.at(-1)));
    }
    for (const component of survivors.filter((one) => !this.#names.has(one))) {
      const { part, section, value } = component;
      const wanted = this.#namesakeOf(component).name;
      const { name } = names.claim(section, [`${part.name}_${wanted}`]);
      this.#names.set(component, name);
      report.info({
        code: 'join/name-clash',
        message: `The name \`${wanted}\` is taken by something different, so this component becomes \`${name}\`.`,
        remedy: 'To choose what qualifies it, give its entry in `files` a `name`.',
        place: locate(value, []) ?? locate(part.graph.root.value, [...section, component.name]),
      });
    }
  }

  #survivorOf(component: Component): Component | undefined {
    return this.#survivors.get(this.#originalOf(component));
  }

  /** Whether a component is the one of its group of equals that is kept. */
  survives(component: Component): boolean {
    return this.#survivorOf(component) === component;
  }

  /** Undefined for a component that the result does not use. */
  nameOf(component: Component): string | undefined {
    return this.#names.get(this.#survivorOf(component) ?? component);
  }
}
