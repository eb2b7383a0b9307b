const NAMES = ['a', 'b', 'c'];
const TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object'];
const SCALARS = [null, true, 0, 1, 2, 1.5, '', 'a', 'bb'];

export function randomData(random, depth = 2) {
  const kind = depth ? random.below(3) : 0;
  if (kind === 0) return random.pick(SCALARS);
  if (kind === 1) return random.some(3, () => randomData(random, depth - 1));
  return Object.fromEntries(
    NAMES.filter(() => random.chance(0.5)).map((name) => [name, randomData(random, depth - 1)]),
  );
}

/** A schema for OpenAPI 3.1, or for 3.0. It may refer to any of `targets`. */
export function randomSchema(random, is30, targets, depth = 2) {
  const inner = () => randomSchema(random, is30, targets, depth - 1);
  const orFlag = () => (random.chance(0.3) ? random.chance(0.3) : inner());
  const sub = is30 ? inner : () => (random.chance(0.1) ? random.chance(0.5) : inner());
  const several = (make) => [make(), ...random.some(2, make)];
  const distinct = (options) => [...new Set(several(() => random.pick(options)))];
  const byName = (make, names = NAMES) => Object.fromEntries(distinct(names).map((name) => [name, make()]));
  const count = () => random.below(3);

  const flat = [
    () => ({ type: random.pick(TYPES) }),
    () => ({ enum: distinct(SCALARS) }),
    () => ({ required: distinct(NAMES) }),
    () => ({ [random.pick(['minimum', 'maximum', 'minLength', 'minItems', 'maxItems', 'maxProperties'])]: count() }),
    () => (targets.length ? { $ref: `#/components/schemas/${random.pick(targets)}` } : {}),
  ];
  const nested = [
    () => ({ properties: byName(sub) }),
    () => ({ additionalProperties: orFlag() }),
    () => ({ items: sub() }),
    () => ({ not: sub() }),
  ];
  nested.push(...['allOf', 'anyOf', 'oneOf'].map((key) => () => ({ [key]: several(sub) })));
  if (is30) {
    flat.push(
      () => ({ nullable: true, type: random.pick(TYPES) }),
      () => ({ nullable: true }),
    );
    flat.push(() => ({ minimum: count(), exclusiveMinimum: random.chance(0.7) }));
  } else {
    flat.push(
      () => ({ type: distinct([...TYPES, 'null', 'null']) }),
      () => ({ const: random.pick(SCALARS) }),
    );
    flat.push(() => ({ [random.pick(['exclusiveMinimum', 'exclusiveMaximum'])]: count() }));
    flat.push(() => ({ dependentRequired: byName(() => distinct(NAMES)) }));
    nested.push(
      () => ({ [random.pick(['anyOf', 'oneOf'])]: [...several(sub), { type: 'null' }] }),
      () => ({ if: sub(), ...byName(sub, ['then', 'else']) }),
      () => ({ dependentSchemas: byName(sub) }),
      () => ({ contains: sub(), ...(random.chance(0.3) && byName(count, ['minContains', 'maxContains'])) }),
      () => ({ prefixItems: several(sub), ...(random.chance(0.5) && { items: orFlag() }) }),
      () => ({
        patternProperties: byName(sub, ['^a', '[bc]', '.*']),
        ...(random.chance(0.5) && { additionalProperties: orFlag() }),
      }),
      () => ({ propertyNames: random.pick([false, { enum: ['a', 'b'] }, { pattern: '[ab]' }, { type: 'string' }]) }),
      () => ({ unevaluatedProperties: orFlag(), ...(random.chance(0.5) && { allOf: [{ properties: byName(sub) }] }) }),
      () => ({ unevaluatedItems: orFlag() }),
    );
  }
  return Object.assign({}, ...several(() => random.pick(depth && random.chance(0.6) ? nested : flat)()));
}
