import { closure } from '../../../collections/closure.js';
import type { Json, JsonObject, Path } from '../../../document/tree/json.js';
import { ComponentNames } from '../../../openapi/model/editing/component-names.js';
import { decodePercent, toFragment } from '../../../openapi/model/references/uri.js';
import type { Version } from '../../../openapi/model/version.js';
import { Failure, type Finding, type Reporter, summedUp } from '../../../problems/problem.js';
import { suggest } from '../../../problems/wording.js';
import type { Access } from '../../../sources/access.js';
import type { Site } from '../sites.js';
import { approximatingInto } from './approximations.js';
import { Catalog } from './catalog.js';
import { elementSchema, typeSchema } from './complex-types.js';
import type { XsdFile, XsdNode } from './parse.js';
import { Translation } from './translation.js';

const SECTION = ['components', 'schemas'];

/** The global elements that may stand inside others. */
function referredElements(catalog: Catalog): Set<XsdNode> {
  const uses = [...closure(catalog.globals, (node) => node.children)].filter(({ tag }) => tag === 'element');
  const heads = uses.flatMap((use) => catalog.lookUp('element', use.attribute('ref') ?? '', use) ?? []);
  return new Set(heads.flatMap((head) => catalog.derivations.substitutes(head)));
}

/** The definitions that a location picks: the one that its fragment names, else those that can be a document's root. */
function pick(catalog: Catalog, { fragment, place }: Site): XsdNode[] {
  const elements = catalog.named('element');
  const types = catalog.named('type');
  const name = decodePercent(fragment).replace(/^.*[/:]/, '');
  const candidates = /type\//i.test(fragment) ? types : [...elements, ...types];
  const own = elements.filter((node) => node.file().namespace === catalog.main.namespace && !node.flag('abstract'));
  const inner = name ? new Set() : referredElements(catalog);
  const roots = own.filter((node) => !inner.has(node));
  const picked = name
    ? candidates.filter((node) => node.attribute('name') === name).slice(0, 1)
    : [roots, own, types.length === 1 ? types : []].find((list) => list.length);
  if (picked?.length) return picked;
  throw new Failure({
    code: 'inline/invalid',
    message: name
      ? `The XML Schema has no element or type \`${name}\`.`
      : 'The XML Schema has no element to start from, so the location needs a fragment.',
    remedy: suggest(
      name,
      candidates.map((node) => node.attribute('name') as string),
    ),
    place,
  });
}

/** Turns XML Schema definitions into components, in JSON Schema 2020-12. Each is made once, and only if it is used. */
export class XsdImport {
  readonly #version: Version;
  readonly #access: Access;
  readonly #report: Reporter;
  readonly #names: ComponentNames;
  readonly #parsed = new Map<string, XsdFile>();
  /** By their definition; a choice between several roots is under its file's. */
  readonly #planned = new Map<
    XsdNode,
    { destination: Path; catalog: Catalog; roots?: readonly XsdNode[] | undefined }
  >();
  readonly #pickedTypes = new Set<XsdNode>();
  readonly #reported = new Set<XsdNode>();

  constructor(document: Json, version: Version, access: Access, report: Reporter) {
    this.#version = version;
    this.#access = access;
    this.#report = report;
    this.#names = new ComponentNames(document);
  }

  #plan(node: XsdNode, catalog: Catalog, sitePath?: Path, roots?: readonly XsdNode[]): Path {
    const known = this.#planned.get(node);
    if (known) return known.destination;
    const file = decodePercent(node.file().url).replace(/^.*\/|\.\w+$/g, '');
    const destination = sitePath ?? [
      ...SECTION,
      this.#names.claim(SECTION, [file, node.attribute('name') ?? file]).name,
    ];
    this.#planned.set(node, { destination, catalog, roots });
    return destination;
  }

  /** Where the schema for a site will stand: at `sitePath`, if it is given and the schema has no destination yet. */
  async destinationFor(site: Site, sitePath: Path | undefined): Promise<Path> {
    const catalog = await Catalog.load(site.url, site.place, this.#parsed, this.#access, this.#report);
    const roots = pick(catalog, site);
    const [root] = roots;
    if (!root || roots.length > 1) return this.#plan(catalog.main.root, catalog, sitePath, roots);
    const isAbstractElement = root.tag === 'element' && root.flag('abstract');
    const members = isAbstractElement ? catalog.derivations.substitutes(root) : [];
    if (root.tag !== 'element') this.#pickedTypes.add(root);
    return this.#plan(root, catalog, sitePath, members.length ? members : undefined);
  }

  *components(): Iterable<{ destination: Path; schema: JsonObject; isWider: boolean }> {
    const approximations: Finding[] = [];
    const approximate = approximatingInto(approximations);
    for (const [node, { destination, catalog, roots }] of this.#planned) {
      if (this.#pickedTypes.has(node))
        for (const derived of catalog.derivations.possibleTypes(node)) this.#plan(derived, catalog);
      let isWider = false;
      const refer = (definition: XsdNode): JsonObject => ({ $ref: toFragment(this.#plan(definition, catalog)) });
      const widen = (part: XsdNode, what = `This \`${part.tag}\` has no counterpart`): void => {
        isWider = true;
        if (this.#reported.has(part)) return;
        this.#reported.add(part);
        this.#report.warning({
          code: 'inline/widened',
          message: `${what}, so the schema accepts more data.`,
          remedy: 'Where that matters, check it in the service.',
          place: part.place,
        });
      };
      const translation = new Translation(catalog, this.#version, this.#access.files.limits, refer, widen, approximate);
      const name = node.attribute('name') as string;
      const schema = roots
        ? { anyOf: roots.map(refer) }
        : node.tag === 'element'
          ? elementSchema(node, translation, { name })
          : typeSchema(node, translation);
      yield { destination, schema, isWider };
    }
    summedUp(approximations).forEach(this.#report.info);
  }
}
