import * as z from 'zod';
import { Draft } from '../document/tree/draft.js';
import { without } from '../document/tree/edit.js';
import { isObject, type Json, type JsonObject, valueAt } from '../document/tree/json.js';
import { type Node, rootNode } from '../openapi/model/node.js';
import { requireVersion } from '../openapi/model/version.js';
import { walk } from '../openapi/model/walk.js';
import { nearest } from '../problems/wording.js';
import { defineStage, type StageContext } from '../stage-interface/define-stage.js';

const FIELDS: Record<string, { needs: readonly string[]; may?: readonly string[] }> = {
  apiKey: { needs: ['name', 'in'] },
  http: { needs: ['scheme'], may: ['bearerFormat'] },
  oauth2: { needs: ['flows'], may: ['oauth2MetadataUrl'] },
  openIdConnect: { needs: ['openIdConnectUrl'] },
  mutualTLS: { needs: [] },
};

const standardScheme = z
  .looseObject({ type: z.enum(Object.keys(FIELDS)), in: z.enum(['query', 'header', 'cookie']).optional() })
  .superRefine((scheme, context) => {
    const { needs = [], may = [] } = FIELDS[scheme.type] ?? {};
    const fail = (message: string, path: string[] = []): void => context.addIssue({ code: 'custom', message, path });
    for (const key of needs.filter((one) => scheme[one] === undefined))
      fail(`A scheme of type ${scheme.type} needs \`${key}\`.\nAdd it.`);
    const known = ['type', 'description', 'deprecated', ...needs, ...may];
    for (const key of Object.keys(scheme).filter((one) => !known.includes(one) && !one.startsWith('x-'))) {
      fail(`A scheme of type ${scheme.type} has no \`${key}\`.\nRemove it, or write \`x-${key}\`.`, [key]);
    }
  });

function standardize(
  node: Node,
  value: JsonObject,
  replacements: readonly string[],
  { report, written }: StageContext,
): Json {
  const at = [...node.path, 'type'];
  const name = value.extensionType ?? value.customType;
  if (typeof name !== 'string' || !name) {
    report.error({
      code: 'security/invalid',
      message: `The custom scheme \`${node.key}\` does not say what it is.`,
      remedy: 'Add `extensionType: NAME`.',
      at,
    });
    return value;
  }
  const replacement = valueAt(written, ['as', name]);
  const given = isObject(replacement) ? replacement : undefined;
  if (!given) {
    const near = nearest(name, replacements);
    const remedy = near
      ? `\`as\` has \`${near}\`; is that a typo?`
      : `To say how the credential is sent, give a standard scheme under \`as.${name}\`.`;
    report.warning({
      code: 'security/stand-in',
      message: `\`${node.key}\` becomes an \`http\` scheme named \`${name}\`.`,
      remedy,
      at,
    });
  } else if (given.type === 'mutualTLS' && node.version === '3.0') {
    report.error({
      code: 'security/invalid',
      message: `\`${node.key}\` cannot become \`mutualTLS\` in 3.0.`,
      remedy: 'Put `upgrade: "3.1"` before this stage.',
      at,
    });
  }
  const scheme = new Draft(without(value, 'extensionType', 'customType'));
  const standard = given ?? { type: 'http', scheme: name };
  const standardKeys = node.version === '3.2' ? ['type', 'description', 'deprecated'] : ['type', 'description'];
  for (const key of Object.keys(scheme.value)) {
    const isStandard = key.startsWith('x-') || standardKeys.includes(key);
    if (!isStandard && standard[key] !== value[key]) scheme.rename(key, `x-${key}`);
  }
  scheme.replace('type', without(standard, ...Object.keys(scheme.value).filter((key) => key !== 'type')));
  scheme.set('x-custom-type', name);
  return scheme.value;
}

export default defineStage({
  name: 'custom-security',
  isRepeatable: true,
  options: z.strictObject({
    as: z
      .record(z.string(), standardScheme)
      .default({})
      .describe('For each custom type, the standard scheme that it becomes.'),
  }),
  run(document, { as }, context) {
    const version = requireVersion(document, context.report, '3.0');
    if (!version) return document;
    return walk(rootNode(document, version), {
      enter: ({ kind }) => kind !== 'Schema' && kind !== 'Paths',
      leave: (node, value) =>
        node.kind === 'SecurityScheme' && isObject(value) && value.type === 'custom'
          ? standardize(node, value, Object.keys(as), context)
          : value,
    });
  },
});
