import { api as description } from '../support/descriptions.js';

export const VERSIONS = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
export const LAYOUTS = ['inline', 'referenced', 'wrapped', 'files'];

const markerOf = ({ hidden }) => (hidden ? { 'x-internal': true } : {});
const byName = (items, make) => Object.fromEntries(items.map((item) => [item.name, make(item)]));

/** Writes the schemas of one spelling. */
class SchemaWriter {
  /** The schemas that have a name, in the root or in a file. */
  named = {};

  constructor(version, layout, random) {
    Object.assign(this, { version, layout, random });
    this.section = version === '2.0' ? '#/definitions' : '#/components/schemas';
    this.hasTypeLists = version >= '3.1';
    // A type that is written in several places is the same in each.
    this.byUnion = version !== '2.0' && random.chance(0.5);
  }

  uri(name) {
    return this.layout === 'files' ? `./${name}.json` : `${this.section}/${name}`;
  }

  define(name, make) {
    this.named[name] ??= make();
    return { $ref: this.uri(name) };
  }

  only(value) {
    return this.hasTypeLists && this.random.chance(0.5) ? { const: value } : { enum: [value] };
  }

  /** A schema with further keywords that apply only to this use of it. */
  annotated(schema, notes) {
    if (!Object.keys(notes).length) return schema;
    if (!schema.$ref || this.layout !== 'wrapped') return { ...schema, ...notes };
    return this.random.pick([{ allOf: [schema], ...notes }, { allOf: [schema, { description: 'A use', ...notes }] }]);
  }

  orNull(schema) {
    const isPlain = schema.type && !schema.oneOf;
    const listed = schema.enum ? { enum: [...schema.enum, null] } : {};
    if (this.hasTypeLists) {
      if (isPlain && this.random.chance(0.7)) return { ...schema, ...listed, type: [schema.type, 'null'] };
      return { [this.random.pick(['anyOf', 'oneOf'])]: [schema, { type: 'null' }] };
    }
    const flag = { [this.version === '2.0' ? 'x-nullable' : 'nullable']: true };
    if (schema.$ref && this.random.chance(0.6)) return { allOf: [schema], ...flag };
    return { ...schema, ...listed, ...flag };
  }

  object(fields, more = {}) {
    const property = (field) => {
      const use = this.use(field.type);
      return this.annotated(field.nullable ? this.orNull(use) : use, markerOf(field));
    };
    const required = [...Object.keys(more), ...fields.filter((field) => field.required).map((field) => field.name)];
    return {
      type: 'object',
      ...(required.length && { required }),
      properties: { ...more, ...byName(fields, property) },
    };
  }

  choice({ name, values }) {
    const plain = { type: 'string', enum: values.map((value) => value.name) };
    if (!values.some((value) => value.hidden) && this.random.chance(0.5)) return plain;
    if (this.version !== '2.0' && this.random.chance(0.6))
      return { type: 'string', oneOf: values.map((value) => ({ ...this.only(value.name), ...markerOf(value) })) };
    const entries = values.map((value) => ({ value: value.name, ...markerOf(value) }));
    return { ...plain, 'x-ms-enum': { name, modelAsString: false, values: entries } };
  }

  discriminator({ propertyName, variants }) {
    if (this.version === '2.0') return propertyName;
    // Only a mapping leads to a file that nothing else names.
    const isMapped = ({ name, value }) => name !== value || this.layout === 'files' || this.random.chance(0.5);
    const target = ({ name }) => (this.layout !== 'files' && this.random.chance(0.3) ? name : this.uri(name));
    const mapping = variants.filter(isMapped).map((variant) => [variant.value, target(variant)]);
    return { propertyName, ...(mapping.length && { mapping: Object.fromEntries(mapping) }) };
  }

  union(family) {
    const branch = (variant) =>
      this.define(variant.name, () => ({
        ...this.object(variant.fields, { [family.propertyName]: { type: 'string', ...this.only(variant.value) } }),
        ...markerOf(variant),
      }));
    const keyword = this.random.pick(['oneOf', 'anyOf']);
    return { [keyword]: family.variants.map(branch), discriminator: this.discriminator(family) };
  }

  parent(family) {
    for (const variant of family.variants) {
      const hasOwnValue = this.version === '2.0' && variant.value !== variant.name;
      this.define(variant.name, () => ({
        allOf: [{ $ref: this.uri(family.name) }, this.object(variant.fields)],
        ...(hasOwnValue && { 'x-ms-discriminator-value': variant.value }),
        ...markerOf(variant),
      }));
    }
    const property = { type: 'string', enum: family.variants.map((variant) => variant.value) };
    return { ...this.object([], { [family.propertyName]: property }), discriminator: this.discriminator(family) };
  }

  use(type) {
    if (type.kind === 'scalar') return { type: type.type };
    if (type.kind === 'array') return { type: 'array', items: this.use(type.items) };
    const make = () => {
      if (type.kind === 'choice') return this.choice(type);
      if (type.kind === 'record') return { ...this.object(type.fields), ...markerOf(type) };
      return this.byUnion ? this.union(type) : this.parent(type);
    };
    const needsName = type.kind === 'family' && !this.byUnion;
    if (this.layout === 'inline' && !needsName) return make();
    const reference = this.define(type.name, make);
    return this.layout === 'wrapped' && this.random.chance(0.4) ? { allOf: [reference] } : reference;
  }
}

/** The files of one spelling of an API. Its root is `openapi.json`. */
export function spell(api, version, layout, random) {
  const isSwagger = version === '2.0';
  const sections = isSwagger ? '#' : '#/components';
  const writer = new SchemaWriter(version, layout, random);
  const parameters = {};
  const parameter = (item) => {
    const value = isSwagger ? { type: item.type } : { schema: { type: item.type } };
    const written = { name: item.name, in: item.in, ...value, ...markerOf(item) };
    if (layout === 'inline') return written;
    parameters[item.name] = written;
    if (layout === 'files') return { $ref: `./parameters.json#/${item.name}` };
    return { $ref: `${sections}/parameters/${item.name}` };
  };
  const response = ({ response: type, example }) => {
    const schema = writer.use(type);
    if (isSwagger) return { schema, examples: { 'application/json': example } };
    const named = { examples: { one: version === '3.2.0' ? { dataValue: example } : { value: example } } };
    return { content: { 'application/json': { schema, ...random.pick([{ example }, named]) } } };
  };
  const responses = {};
  const perhapsShared = (name, written) => {
    if (layout === 'inline' || random.chance(0.5)) return written;
    responses[name] = written;
    return { $ref: `${sections}/responses/${name}` };
  };
  const requirements = (names) => names.map((name) => ({ [name]: [] }));
  const general = random.pick([[], api.paths[0].operations[0].security]);
  const operation = (item, inherited) => {
    const schema = item.request && writer.use(item.request);
    const list = [...inherited, ...item.parameters].map(parameter);
    if (schema && isSwagger) list.push({ name: 'body', in: 'body', schema });
    return {
      operationId: item.name,
      ...markerOf(item),
      ...(list.length && { parameters: list }),
      ...(String(item.security) !== String(general) && { security: requirements(item.security) }),
      ...(schema && !isSwagger && { requestBody: { content: { 'application/json': { schema } } } }),
      responses: { 200: perhapsShared(item.name, { description: 'Found', ...response(item) }) },
    };
  };
  const paths = byName(api.paths, (path) => {
    const isShared = path.parameters.length > 0 && random.chance(0.5);
    // An operation may override a parameter of its path with the same one.
    const repeated = () => path.parameters.filter(() => random.chance(0.3));
    const operations = path.operations.map((item) => [
      item.method,
      operation(item, isShared ? repeated() : path.parameters),
    ]);
    return { ...(isShared && { parameters: path.parameters.map(parameter) }), ...Object.fromEntries(operations) };
  });

  const files = {};
  let schemas = writer.named;
  if (layout === 'files') {
    for (const [name, schema] of Object.entries(schemas)) files[`${name}.json`] = schema;
    files['parameters.json'] = parameters;
    // 2.0 has no mapping, so the root must name the subtypes.
    const listed = isSwagger || random.chance(0.5) ? Object.keys(schemas) : [];
    schemas = Object.fromEntries(listed.map((name) => [name, { $ref: writer.uri(name) }]));
  }
  schemas = { ...schemas, ...byName(api.unused, (type) => writer.object(type.fields)) };
  const shared = layout === 'files' ? {} : parameters;
  const schemes = Object.fromEntries(api.schemes.map((name) => [name, { type: 'apiKey', in: 'header', name }]));
  const components = isSwagger
    ? { definitions: schemas, parameters: shared, responses, securityDefinitions: schemes }
    : { components: { schemas, parameters: shared, responses, securitySchemes: schemes } };
  const security = general.length ? { security: requirements(general) } : {};
  return { ...files, 'openapi.json': description({ ...security, paths, ...components }, version) };
}
