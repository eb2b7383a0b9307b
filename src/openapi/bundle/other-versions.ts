import { Draft } from '../../document/tree/draft.js';
import type { JsonObject } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { Failure, type Reporter } from '../../problems/problem.js';
import { tagPropertyOf } from '../meaning/variants.js';
import type { Node } from '../model/node.js';
import type { Reference } from '../model/references/references.js';
import type { Version } from '../model/version.js';
import { cannotConvert } from './converted-description.js';
import type { Location } from './referenced-files.js';

/** Fails if conversion has made something else of a reference's target, as it does of a body parameter. */
export function requireConverted({ node, keys, uri, shape }: Reference, { file, path }: Location, to: Version): void {
  const { conversion, resolver } = file;
  if (!conversion || shape.kind === 'Other' || shape.kind === 'Data') return;
  const kind = resolver.root.child(...path)?.kind ?? shape.kind;
  const isSameKind = kind === shape.kind || kind === 'Other';
  const isConverted = to !== '2.0' || shape.kind === 'Schema' || shape.of?.kind === 'Schema';
  if (!isSameKind || !isConverted)
    throw new Failure(cannotConvert(uri, conversion.from, to, locate(node.value, keys, 'value')));
}

const NOT_IN_SWAGGER = ['oneOf', 'anyOf', 'not'];
const EXTENSIONS_IN_SWAGGER = ['nullable', 'writeOnly', 'deprecated'];

/** A 3.0 schema object for Swagger 2.0, where that takes no more than other spellings. */
export function schemaForSwagger(value: JsonObject, node: Node, from: Version, report: Reporter): JsonObject {
  const hasMapping = node.child('discriminator', 'mapping') !== undefined;
  const lacking = hasMapping ? 'discriminator' : NOT_IN_SWAGGER.find((key) => node.has(key));
  if (lacking) {
    const what = hasMapping ? 'This discriminator with a mapping' : `This schema, which needs \`${lacking}\`,`;
    report.error(cannotConvert(what, from, '2.0', locate(node.value, [lacking])));
  }
  const schema = new Draft(value);
  for (const key of EXTENSIONS_IN_SWAGGER) if (schema.has(key)) schema.rename(key, `x-${key}`);
  const tagProperty = tagPropertyOf(node);
  if (tagProperty !== undefined) schema.set('discriminator', tagProperty);
  return schema.value;
}
