// A model of an API, independent of the OpenAPI version. Each name is unique and ends in `x`, so that a text can be searched for it.

/** Makes an API in which an operation reaches every type but the `unused` ones. */
export function randomApi(random) {
  let count = 0;
  const name = (stem) => `${stem}${count++}x`;
  const finished = [];
  const isHidden = () => random.chance(0.2);
  const remember = (type) => {
    finished.push(type);
    return type;
  };

  const fields = (depth) =>
    Array.from({ length: 1 + random.below(3) }, (_, index) => ({
      name: name('field'),
      // The first field is never hidden, so that no object is emptied.
      type: index ? anyType(depth) : scalar(),
      hidden: index > 0 && isHidden(),
      nullable: random.chance(0.3),
      required: random.chance(0.4),
    }));
  const scalar = () => ({ kind: 'scalar', type: random.pick(['string', 'integer', 'boolean']) });
  const choice = () => {
    const values = [0, 1, 2].map((index) => ({ name: name('value'), hidden: index > 0 && isHidden() }));
    return remember({ kind: 'choice', name: name('Choice'), values });
  };
  const record = (depth, hidden) => remember({ kind: 'record', name: name('Record'), hidden, fields: fields(depth) });
  const variant = (depth, hidden) => {
    const own = name('Variant');
    return { name: own, value: random.chance(0.5) ? own : name('value'), hidden, fields: fields(depth) };
  };
  const family = (depth) => {
    const variants = [variant(depth, false), variant(0, isHidden()), ...random.some(1, () => variant(0, isHidden()))];
    return remember({ kind: 'family', name: name('Family'), propertyName: name('kind'), variants });
  };
  function anyType(depth) {
    if (finished.length && random.chance(0.2)) return random.pick(finished);
    if (!depth) return random.pick([scalar, scalar, choice])();
    const array = () => ({ kind: 'array', items: anyType(depth - 1) });
    return random.pick([scalar, choice, array, () => record(depth - 1, isHidden()), () => family(depth - 1)])();
  }
  const body = () => (random.chance(0.3) ? family(1) : record(2, false));

  const parameter = () => ({
    name: name('parameter'),
    in: random.pick(['query', 'header']),
    type: scalar().type,
    hidden: isHidden(),
  });
  const common = [parameter(), parameter()];
  const schemes = [name('key'), name('key')];
  const security = () => random.pick([[], [schemes[0]], [schemes[1]], schemes]);
  const operation = (method, hidden) => {
    const response = body();
    return {
      name: name('operation'),
      method,
      hidden,
      parameters: random.some(1, parameter),
      security: security(),
      request: method === 'post' ? body() : undefined,
      response,
      example: sample(response, random, 0),
    };
  };
  const paths = [0, 1].map((index) => ({
    name: `/${name('path')}`,
    parameters: common.filter(() => random.chance(0.6)),
    operations: [
      operation('get', index > 0 && isHidden()),
      ...random.some(1, () => operation('post', random.chance(0.4))),
    ],
  }));
  const unused = random.some(1, () => ({
    kind: 'record',
    name: name('Unused'),
    fields: [{ name: name('field'), type: scalar() }],
  }));
  return { paths, schemes, unused };
}

/** Data of a type. `noise` is the share of its values that are left out or replaced. */
export function sample(type, random, noise) {
  if (random.chance(noise)) return random.pick([null, null, 'other', 1.5, [], {}]);
  const object = (fields) =>
    Object.fromEntries(
      fields
        .filter(() => !random.chance(noise))
        .map((field) => [field.name, field.nullable && random.chance(0.3) ? null : sample(field.type, random, noise)]),
    );
  if (type.kind === 'scalar') return { string: 'text', integer: 7, boolean: true }[type.type];
  if (type.kind === 'choice') return random.pick(type.values).name;
  if (type.kind === 'array') return [sample(type.items, random, noise)];
  if (type.kind === 'record') return object(type.fields);
  const variant = random.pick(type.variants);
  return { [type.propertyName]: variant.value, ...object(variant.fields) };
}

const isShown = (item) => !item.hidden && (item.items ? isShown(item.items) : !item.type?.kind || isShown(item.type));

/** The API without what is hidden, and without examples. */
export function visiblePart(value) {
  if (Array.isArray(value)) return value.filter((item) => typeof item === 'string' || isShown(item)).map(visiblePart);
  if (typeof value !== 'object') return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'example');
  const part = Object.fromEntries(entries.map(([key, inner]) => [key, visiblePart(inner)]));
  if (part.paths) part.paths = part.paths.filter((path) => path.operations.length);
  return part;
}

/** The JSON Schema of a type. */
export function schemaOf(type) {
  const object = (fields) => ({
    type: 'object',
    required: fields.filter((field) => field.required).map((field) => field.name),
    properties: Object.fromEntries(
      fields.map((field) => [
        field.name,
        { anyOf: [schemaOf(field.type), field.nullable === true && { type: 'null' }] },
      ]),
    ),
  });
  if (type.kind === 'scalar') return { type: type.type };
  if (type.kind === 'choice') return { enum: type.values.map((value) => value.name) };
  if (type.kind === 'array') return { type: 'array', items: schemaOf(type.items) };
  if (type.kind === 'record') return object(type.fields);
  const discriminated = ({ value }) => ({
    required: [type.propertyName],
    properties: { [type.propertyName]: { const: value } },
  });
  return { anyOf: type.variants.map((variant) => ({ allOf: [discriminated(variant), object(variant.fields)] })) };
}
