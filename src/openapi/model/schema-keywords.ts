const words = (text: string): readonly string[] => text.split(' ');

/** The keywords that concern data of one type only. */
export const FOR_TYPE: Readonly<Record<string, readonly string[]>> = {
  string: words('minLength maxLength pattern'),
  number: words('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf'),
  array: words('items minItems maxItems uniqueItems'),
  object: words('properties required additionalProperties minProperties maxProperties'),
};

export const UNIONS = words('anyOf oneOf');

export const COMBINATORS = words('allOf anyOf oneOf not');

/** What JSON Schema added after draft 4, by the draft that added it. */
export const SINCE = {
  'draft-06': words('const contains propertyNames'),
  'draft-07': words('if then else'),
  '2019-09': words('dependentRequired dependentSchemas unevaluatedProperties unevaluatedItems minContains maxContains'),
  '2020-12': words('prefixItems'),
} as const;

/** The keywords that can make data invalid. */
export const ASSERTIONS: ReadonlySet<string> = new Set([
  ...Object.values(FOR_TYPE).flat(),
  ...Object.values(SINCE).flat(),
  ...COMBINATORS,
  ...words('$ref $dynamicRef $recursiveRef type enum nullable patternProperties additionalItems dependencies'),
]);

export const IDENTIFIERS = words('$id $anchor $dynamicAnchor $recursiveAnchor');
