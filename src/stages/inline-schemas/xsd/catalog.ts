import { joinUri } from '../../../openapi/model/references/uri.js';
import type { Limits } from '../../../problems/limits.js';
import type { Place } from '../../../problems/place.js';
import type { Reporter } from '../../../problems/problem.js';
import { nearest } from '../../../problems/wording.js';
import type { Access } from '../../../sources/access.js';
import { Derivations } from './derivation.js';
import { parseXsd, XML, XSD, type XsdFile, type XsdNode } from './parse.js';

export type Space = 'element' | 'type' | 'group' | 'attribute' | 'attributeGroup';

const spaceOf = ({ tag }: XsdNode): string => (tag.endsWith('Type') ? 'type' : tag);

const XML_NAMESPACE_SCHEMA = `<schema xmlns="${XSD}" targetNamespace="${XML}">
  <attribute name="lang"><simpleType><restriction base="string">
    <pattern value="([A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*)?"/>
  </restriction></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="string">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="string"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:base"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** The attributes that XML itself defines. They are the same wherever an import says that their file is. */
function xmlNamespaceFile(limits: Limits): XsdFile {
  return parseXsd(XML, 'xml.xsd', Buffer.from(XML_NAMESPACE_SCHEMA), '', limits);
}

/** The global definitions of a schema file, and of all that it includes and imports. */
export class Catalog {
  readonly globals: XsdNode[] = [];
  readonly #byName = new Map<string, XsdNode>();
  /** Namespaces with a file that was not read. */
  readonly #incomplete = new Set<string>();
  /** The definitions that `redefine` or `override` has changed, and that are therefore not known. */
  readonly #replaced = new Set<string>();
  #derivations: Derivations | undefined;
  readonly main: XsdFile;

  private constructor(main: XsdFile) {
    this.main = main;
  }

  /** `parsed` is shared between catalogs, so that a file that two of them use gives one set of components. */
  static async load(
    url: string,
    place: Place | undefined,
    parsed: Map<string, XsdFile>,
    access: Access,
    report: Reporter,
  ): Promise<Catalog> {
    const read = async (address: string, askedAt: Place | undefined, namespace: string): Promise<XsdFile> => {
      const known = parsed.get(address);
      if (known && (!known.isChameleon || known.namespace === namespace)) return known;
      const { url: path, bytes } = await access.bytes(address, askedAt);
      const file =
        parsed.get(`${namespace} ${address}`) ?? parseXsd(address, path, bytes, namespace, access.files.limits);
      parsed.set(address, file).set(`${namespace} ${address}`, file);
      return file;
    };
    const catalog = new Catalog(await read(url, place, ''));
    const files = new Set([catalog.main, xmlNamespaceFile(access.files.limits)]);
    for (const file of files) {
      for (const node of file.root.children) catalog.#add(node);
      for (const link of file.root.all('include', 'import', 'redefine', 'override')) {
        const namespace = link.tag === 'import' ? (link.attribute('namespace') ?? '') : file.namespace;
        if (link.tag === 'import' && namespace === XML) continue;
        const location = link.attribute('schemaLocation')?.replaceAll('\\', '/');
        const address = location && joinUri(location, file.url);
        if (address && access.mayTry(address)) files.add(await read(address, link.place, namespace));
        else catalog.#incomplete.add(namespace);
        const problem = address && !access.mayTry(address) && access.decline(address, link.place);
        if (problem) report.warning(problem);
        for (const node of link.children)
          catalog.#replaced.add(`${spaceOf(node)} ${file.namespace} ${node.attribute('name')}`);
      }
    }
    return catalog;
  }

  #add(node: XsdNode): void {
    const key = `${spaceOf(node)} ${node.file().namespace} ${node.attribute('name')}`;
    if (node.attribute('name') === undefined || this.#byName.has(key)) return;
    this.#byName.set(key, node);
    this.globals.push(node);
  }

  get derivations(): Derivations {
    this.#derivations ??= new Derivations(this);
    return this.#derivations;
  }

  /** Whether every definition was read. */
  get isComplete(): boolean {
    return !this.#incomplete.size && !this.#replaced.size;
  }

  /** The definition that a qualified name in `user` stands for, if it is known. */
  lookUp(space: Space, name: string, user: XsdNode): XsdNode | undefined {
    const { namespace, local } = user.resolve(name);
    const key = `${space} ${namespace} ${local}`;
    return this.#replaced.has(key) ? undefined : this.#byName.get(key);
  }

  /** What a qualified name in `user` stands for: a definition, the name of a built-in type, or nothing that is known. */
  find(space: Space, name: string, user: XsdNode): XsdNode | string | undefined {
    const { namespace, local } = user.resolve(name);
    if (namespace === XSD && space === 'type') return local;
    const key = `${space} ${namespace} ${local}`;
    if (this.#replaced.has(key)) return undefined;
    const found = this.#byName.get(key);
    if (found || this.#incomplete.has(namespace) || namespace === XML) return found;
    const near = nearest(
      local,
      this.named(space).map((node) => node.attribute('name') as string),
    );
    const remedy =
      near === local
        ? 'Check the prefix of its namespace.'
        : near
          ? `Did you mean \`${near}\`?`
          : 'Define it, or include the file that does.';
    return user.fail(`The ${space} \`${name}\` is not defined.`, remedy);
  }

  named(space: Space): XsdNode[] {
    return this.globals.filter((node) => spaceOf(node) === space);
  }
}
