import type { Layout } from '../../document/source/layout.js';
import { isContainer, type Json, type Path, startsWith, valueAt } from '../../document/tree/json.js';
import { reportingIn } from '../../document/tree/locate.js';
import { layoutOf } from '../../document/tree/notes.js';
import type { Place } from '../../problems/place.js';
import { Failure, type Reported, type Reporter, recording } from '../../problems/problem.js';
import type { Conversion, Rerun } from '../model/history.js';
import { componentSections } from '../model/kinds.js';
import { type Node, rootNode } from '../model/node.js';
import { placeOfUri, type Reference } from '../model/references/references.js';
import { Resolver, type Target } from '../model/references/resolver.js';
import { knownVersionOf, type Version } from '../model/version.js';
import { walk } from '../model/walk.js';

/** All of 3.1 is valid 3.2. */
export const needsConversion = (from: Version, to: Version): boolean =>
  from !== to && !(from === '3.1' && to === '3.2');

async function inVersion(document: Json, to: Version, report: Reporter): Promise<Json> {
  if (to !== '2.0' && knownVersionOf(document) < to) {
    const { upgrade } = await import('../versions/upgrade.js');
    return upgrade(document, to, {}, report);
  }
  const { downgrade } = await import('../versions/downgrade.js');
  const options = { profile: 'exact', webhooks: 'extension', keepsDefinitions: true } as const;
  return to === '3.2' ? document : downgrade(document, to, options, report);
}

/** Converts a description to another version. */
export async function converted(before: Json, to: Version, report: Reporter): Promise<Conversion> {
  const rerun: Rerun = (document, reporter) => inVersion(document, to, reporter);
  return { before, after: await rerun(before, report), rerun };
}

function isWithin(place: Place | undefined, { source, start, end }: Layout): boolean {
  return place?.source === source && start <= place.offset && place.offset < end;
}

/** The source ranges that a value is made of, which may be in several files. */
function textsOf(value: Json | undefined, around?: Layout): Layout[] {
  if (!isContainer(value)) return [];
  const layout = layoutOf(value);
  const isCovered = !layout || (around !== undefined && isWithin(layout.source.at(layout.start), around));
  const inner = Object.values(value).flatMap((child) => textsOf(child, isCovered ? around : layout));
  return isCovered ? inner : [layout, ...inner];
}

/** A referenced description, converted to the version of the description that is being bundled. */
export class ConvertedDescription {
  readonly value: Json;
  readonly conversion: Conversion;
  readonly #from: Version;
  readonly #to: Version;
  readonly #original: Resolver;
  readonly #findings: readonly Reported[];
  #places: Map<Json, Target> | undefined;

  private constructor(conversion: Conversion, to: Version, findings: readonly Reported[]) {
    this.conversion = conversion;
    this.value = conversion.after;
    this.#from = knownVersionOf(conversion.before);
    this.#to = to;
    this.#original = new Resolver(rootNode(conversion.before, this.#from));
    this.#findings = findings;
  }

  static async of(original: Json, to: Version): Promise<ConvertedDescription> {
    const { report, findings } = recording();
    return new ConvertedDescription(await converted(original, to, reportingIn(original, report)), to, findings);
  }

  /** The converted form of what a fragment names in the original file. */
  find(fragment: string): Target | undefined {
    const target = this.#original.fragment(fragment);
    if (!target) return undefined;
    const path = this.#usualPath(target.path);
    const value = valueAt(this.value, path);
    const text = layoutOf(target.value)?.value;
    const isComponent = path[0] === 'components' ? path.length === 3 : path !== target.path && path.length === 2;
    if (value !== undefined && (isComponent || layoutOf(value)?.value === text)) return { path, value };
    const moved = text && this.#placesByText().get(text);
    return moved ?? (value === undefined ? undefined : { path, value });
  }

  /** A path with its section of components named as the new version does. */
  #usualPath(path: Path): Path {
    const sections = componentSections(this.#to);
    for (const [kind, old] of componentSections(this.#from)) {
      const section = sections.get(kind);
      const isMoved = section !== undefined && section.length !== old.length;
      if (isMoved && startsWith(path, old)) return [...section, ...path.slice(old.length)];
    }
    return path;
  }

  had(fragment: string): boolean {
    return this.#original.fragment(fragment) !== undefined;
  }

  #placesByText(): Map<Json, Target> {
    if (this.#places) return this.#places;
    const places = new Map<Json, Target>();
    const enter = ({ value, path }: Node): void => {
      const text = layoutOf(value)?.value;
      if (text && !places.has(text)) places.set(text, { path, value });
    };
    walk(rootNode(this.value, knownVersionOf(this.value)), { enter });
    this.#places = places;
    return places;
  }

  /** Reports the conversion's findings, but only for the parts that the bundle uses. */
  reportOn(pieces: readonly Target[], report: Reporter): void {
    if (!this.#findings.length) return;
    // The conversion may have replaced the value that it warned about.
    const values = pieces.flatMap(({ value, path }) => [value, valueAt(this.#original.root.value, path)]);
    const used = values.flatMap((value) => textsOf(value));
    for (const { severity, finding } of this.#findings) {
      if (used.some((text) => isWithin(finding.place, text))) report[severity]({ ...finding, at: undefined });
    }
  }

  /** The failure for a reference whose target did not survive the conversion. */
  failureAt(reference: Reference): Failure {
    return new Failure({
      code: 'bundle/version',
      message: `${reference.uri} is written for version ${this.#from}, and cannot be converted for this place in a ${this.#to} description.`,
      remedy: `Rewrite it for version ${this.#to}, or give both files one version.`,
      place: placeOfUri(reference),
    });
  }
}
