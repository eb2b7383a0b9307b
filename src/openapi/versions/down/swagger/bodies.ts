import { Draft } from '../../../../document/tree/draft.js';
import { merged, without } from '../../../../document/tree/edit.js';
import { childOf, fieldsOf, type JsonObject } from '../../../../document/tree/json.js';
import type { Node } from '../../../model/node.js';
import type { Graph } from '../../../model/references/graph.js';
import type { Converting } from '../../conversion.js';
import { isForm } from '../../up/media-types.js';
import { UNSEEN, warnOfLoss, warnOfWidening } from '../fallbacks.js';
import { haveOneSchema, lowerContent, mediaTypesIn } from './content.js';
import { markersOf } from './extensions.js';
import { collectionFormatOf, type Field, fieldsOfObject, hasRulesBeyondFields } from './schemas/values.js';

const BODY_NAME = 'x-codegen-request-body-name';
const STYLE_KEYS = ['style', 'explode'];

/** A body that 2.0 writes as `formData` parameters. */
interface Form {
  readonly media: readonly Node[];
  readonly schema: Node;
  readonly fields: readonly Field[];
}

export function formOf(body: Node, graph: Graph): Form | undefined {
  const media = body.list('content');
  const schema = media[0]?.child('schema');
  if (!schema || !media.every(({ name }) => isForm(name))) return undefined;
  const fields = haveOneSchema(media.map(({ value }) => value)) ? fieldsOfObject(schema, graph) : [];
  return fields.length ? { media, schema, fields } : undefined;
}

/** Any body but a form becomes one parameter. */
export function lowerBody(body: Converting): void {
  if (formOf(body.node, body.migration.graph)) return;
  lowerContent(body, 'x-examples');
  const name = body.take(BODY_NAME)[BODY_NAME];
  body.value = merged({ name: typeof name === 'string' ? name : 'body', in: 'body' }, body.value);
}

const isBinary = (value: JsonObject): boolean => value.type === 'string' && value.format === 'binary';

function formParameter({ name, fields, isRequired }: Field, form: Form, body: JsonObject): JsonObject {
  const field = new Draft(
    merged({ name, in: 'formData' }, isRequired && body.required ? { required: true } : {}, fields),
  );
  if (isBinary(fields)) {
    field.set('type', 'file');
    field.remove('format');
  }
  if (fields.type === 'array') {
    const encoding = fieldsOf(form.media[0]?.child('encoding', name)?.value);
    field.rename('x-collectionFormat', 'collectionFormat');
    if (!field.has('collectionFormat')) field.set('collectionFormat', collectionFormatOf(encoding));
  }
  return merged(
    field.value,
    without(markersOf(body), BODY_NAME),
    form.media.length > 1 ? {} : markersOf(form.media[0]?.value),
  );
}

/** What the fields of a form accept beyond what the form did. */
function wideningsOf({ schema, fields }: Form, body: JsonObject, graph: Graph): string[] {
  const inexact = fields.filter(({ isExact }) => !isExact).map(({ name }) => `the schema of \`${name}\``);
  const files = fields.filter((field) => isBinary(fieldsOf(field.fields.items)));
  const isOptional = !body.required && fields.some(({ isRequired }) => isRequired);
  return [
    ...inexact,
    ...files.map(({ name }) => `that \`${name}\` is an array of files`),
    ...(isOptional ? ['which fields are required in a body that is not'] : []),
    ...(hasRulesBeyondFields(schema, graph) ? ['the rules for the form as a whole'] : []),
  ];
}

function hasOtherDetails({ media }: Form): boolean {
  const saysMore = (node: Node, keys: readonly string[]): boolean =>
    Object.keys(node.value).some((key) => !keys.includes(key));
  return media.some(
    (one) => saysMore(one, ['schema', 'encoding']) || one.list('encoding').some((part) => saysMore(part, STYLE_KEYS)),
  );
}

function formParameters(operation: Converting, form: Form, body: JsonObject): JsonObject[] {
  const widenings = wideningsOf(form, body, operation.migration.graph);
  const hasDetails = hasOtherDetails(form);
  const kept = 'The whole body is kept as `x-requestBody`.';
  if (widenings.length)
    warnOfWidening(operation, 'requestBody', `The form fields of 2.0 cannot say ${widenings.join(', or ')}. ${kept}`);
  else if (hasDetails)
    warnOfLoss(operation, 'requestBody', `2.0 has no examples, part types or extensions for a form. ${kept}`);
  else if (childOf(body, 'description'))
    operation.inform('requestBody', {
      code: 'downgrade/lost',
      message: `2.0 has no description for a form. ${kept}`,
      remedy: UNSEEN,
    });
  if (widenings.length || hasDetails || body.description) operation.set('x-requestBody', body);
  return form.fields.map((field) => formParameter(field, form, body));
}

/** Takes the request body out of an operation, and gives the parameters and media types that say it. */
export function takeBody(operation: Converting): { parameters: JsonObject[]; consumes: readonly string[] } {
  const { graph } = operation.migration;
  const entry = operation.node.child('requestBody');
  if (!entry) return { parameters: [], consumes: [] };
  const body = fieldsOf(operation.take('requestBody').requestBody);
  const form = formOf(graph.resolver.follow(entry), graph);
  return { parameters: form ? formParameters(operation, form, body) : [body], consumes: mediaTypesIn(entry, graph) };
}
