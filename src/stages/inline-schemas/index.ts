import * as z from 'zod';
import { decode } from '../../document/read/decode.js';
import { Draft, entryOf } from '../../document/tree/draft.js';
import { Editor, merged, without } from '../../document/tree/edit.js';
import { fieldsOf, type Json, type JsonObject, type Path } from '../../document/tree/json.js';
import { reportingIn } from '../../document/tree/locate.js';
import { addressFrom } from '../../openapi/bundle/rebase.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { graphOf } from '../../openapi/model/references/graph.js';
import { toFragment } from '../../openapi/model/references/uri.js';
import { requireVersion, type Version } from '../../openapi/model/version.js';
import { describeLoss, lowerSchemas } from '../../openapi/schema/lower/index.js';
import type { Reporter } from '../../problems/problem.js';
import { defineStage, type StageContext } from '../../stage-interface/define-stage.js';
import { importJsonSchemas } from './json-schema.js';
import { canLendName, EXTENSION, findSites, referFrom, type Site } from './sites.js';

const isXsd = ({ type }: Site): boolean => ['xsdschema', 'xmlschema'].includes(type.toLowerCase());
const isJsonSchema = ({ type }: Site): boolean => type.toLowerCase() === 'jsonschema';

function editSite(editor: Editor, { node }: Site, edit: (schema: Draft) => void): void {
  const schema = new Draft(editor.snapshot(node.path) as JsonObject);
  edit(schema);
  editor.set(node.path, schema.value);
}

/** For a type that OpenAPI cannot express. The source is embedded, so that the output stands alone. */
async function embed(
  editor: Editor,
  site: Site,
  severity: 'warning' | 'error',
  { access, report }: StageContext,
): Promise<void> {
  report[severity]({
    code: 'inline/unsupported',
    message: `OpenAPI cannot express a schema of type \`${site.type}\`, so all content counts as valid here.`,
    remedy: 'Check that content in the service. The types that can be inlined are `jsonSchema` and `xsdSchema`.',
    at: [...site.node.path, site.key, 'type'],
  });
  const { url, bytes } = await access.bytes(site.url, site.place);
  const source = decode(url, bytes).text.replaceAll('\r\n', '\n');
  editSite(editor, site, (schema) => {
    const kept = merged(
      without(schema.get(site.key) as JsonObject, 'location'),
      site.fragment ? { fragment: site.fragment } : {},
      { source },
    );
    schema.replace(site.key, { 'x-alternative-schema': kept });
  });
}

/** Turns a site into a reference to a JSON Schema file, for bundling to follow. */
function referToFile(editor: Editor, site: Site, input: string): Path {
  const uri = addressFrom(input, site.url) + (site.fragment && `#${site.fragment}`);
  if (!canLendName(site)) return referFrom(editor, site, uri);
  editSite(editor, site, (schema) =>
    schema.replace(site.key, [{ ...entryOf(schema.get(site.key) as JsonObject, 'location', '$ref'), value: uri }]),
  );
  return site.node.path;
}

/** Converts imported schemas to the description's dialect, and keeps widened ones from narrowing a `not` or `oneOf`. */
function settle(
  document: Json,
  version: Version,
  imported: readonly Path[],
  widened: readonly Path[],
  { report, note }: StageContext,
): Json {
  if (version >= '3.1' && !widened.length) return document;
  const lowered = (value: Json, reporter: Reporter): Json => {
    const graph = graphOf(value);
    const nodesAt = (paths: readonly Path[]): Node[] =>
      paths
        .flatMap((path) => rootNode(document, version).child(...path) ?? [])
        .flatMap((node) => graph.counterpartsOf(node));
    const roots = new Set(version === '3.0' ? nodesAt(imported) : []);
    const applies = (node: Node): boolean => !!node.nearest((one) => roots.has(one));
    const result = lowerSchemas(graph, { profile: 'exact', applies, widened: nodesAt(widened) });
    for (const loss of result.losses)
      reportingIn(value, reporter).warning({ ...describeLoss(loss), code: 'inline/widened' });
    return result.value;
  };
  const after = lowered(document, report);
  note({ conversion: { before: document, after, rerun: lowered } });
  return after;
}

export default defineStage({
  name: 'inline-schemas',
  options: z.strictObject({
    unsupported: z
      .enum(['warn', 'error'])
      .default('warn')
      .describe('For a type of schema that OpenAPI cannot express.'),
  }),
  async run(document, { unsupported }, context) {
    const { report, access, input } = context;
    const version = requireVersion(document, report, '3.0');
    const found = version ? findSites(rootNode(document, version), input, report) : [];
    if (!version || !found.length) return document;

    const editor = new Editor(document);
    const imported: Path[] = [];
    const widened: Path[] = [];
    const holders: Path[] = [];
    const sites = found.filter(({ url }) => access.mayTry(url));
    for (const site of found.filter((one) => !sites.includes(one))) {
      const problem = access.decline(site.url, site.place);
      if (problem) report.warning(problem);
      editSite(editor, site, (schema) => schema.rename(site.key, EXTENSION));
    }
    for (const site of sites.filter((one) => !isXsd(one) && !isJsonSchema(one))) {
      await embed(editor, site, unsupported === 'error' ? 'error' : 'warning', context);
      widened.push(site.node.path);
    }
    if (sites.some(isXsd)) {
      const { XsdImport } = await import('./xsd/index.js');
      const xsd = new XsdImport(document, version, access, report);
      for (const site of sites.filter(isXsd).sort((a, b) => Number(canLendName(b)) - Number(canLendName(a)))) {
        const sitePath = canLendName(site) ? site.node.path : undefined;
        const destination = await xsd.destinationFor(site, sitePath);
        if (destination === sitePath) editSite(editor, site, (schema) => schema.remove(site.key));
        else referFrom(editor, site, toFragment(destination));
      }
      for (const { destination, schema, isWider } of xsd.components()) {
        editor.set(destination, merged(schema, fieldsOf(editor.snapshot(destination))));
        imported.push(destination);
        if (isWider) widened.push(destination);
      }
    }
    for (const site of sites.filter(isJsonSchema)) holders.push(referToFile(editor, site, input));
    const result = holders.length
      ? await importJsonSchemas(editor.root, version, holders, context)
      : { value: editor.root, destinations: [] };
    return result ? settle(result.value, version, [...imported, ...result.destinations], widened, context) : document;
  },
});
