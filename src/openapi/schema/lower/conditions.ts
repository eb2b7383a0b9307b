import { entriesOf } from '../../../document/tree/edit.js';
import { isArray, isObject, itemsOf, type Json, type JsonObject } from '../../../document/tree/json.js';
import { areDisjoint, type PartsReader } from '../../meaning/constraints/disjoint.js';
import { isAnything, type Lowering } from './lowering.js';

const BECAUSE = 'holds a schema that had to get wider';

function both(a: JsonObject, b: JsonObject): JsonObject {
  return isAnything(b) ? a : { allOf: [a, b] };
}

export function lowerIf(schema: Lowering): void {
  const keys = ['if', 'then', 'else'];
  const test = schema.get('if');
  const then = schema.get('then');
  const otherwise = schema.get('else');
  if (test === undefined || (isAnything(then) && isAnything(otherwise))) {
    schema.remove(...keys);
    return;
  }
  if (isAnything(test) || test === false) {
    schema.require(schema.object(test === false ? otherwise : then, 'if'));
    schema.remove(...keys);
    return;
  }
  const condition = schema.object(test, 'if');
  const yes = schema.object(then, 'then');
  const no = schema.object(otherwise, 'else');
  // Without `then`, the condition is never negated, so it may be wider.
  if (isAnything(yes)) {
    schema.require({ anyOf: [condition, no] });
  } else if (schema.isWider('if')) {
    if (!isAnything(no)) schema.require({ anyOf: [both(condition, yes), no] });
    schema.lose('if', `\`if\` ${BECAUSE}, so \`then\` is not enforced.`, keys);
  } else if (schema.mayNegate('if', keys)) {
    schema.noteHardForGenerators('if');
    schema.require({
      anyOf: isAnything(no) ? [{ not: condition }, yes] : [both(condition, yes), both({ not: condition }, no)],
    });
  }
  schema.remove(...keys);
}

export function lowerDependencies(schema: Lowering): void {
  for (const keyword of ['dependentRequired', 'dependentSchemas']) {
    const dependencies = schema.get(keyword);
    if (!isObject(dependencies) || !schema.mayNegate(keyword)) continue;
    for (const { key, value } of entriesOf(dependencies)) {
      if (isAnything(value) || (isArray(value) && !value.length)) continue;
      schema.noteHardForGenerators(keyword);
      // `required` holds for all data that is no object.
      const isAbsent = {
        not: { ...(isArray(value) || schema.isOnly('object') ? {} : { type: 'object' }), required: [key] },
      };
      const consequence: Json = isArray(value) ? { required: [...new Set(value)] } : value;
      schema.require(value === false ? isAbsent : { anyOf: [isAbsent, consequence] });
    }
    schema.remove(keyword);
  }
}

export function lowerNot(schema: Lowering): void {
  if (schema.get('not') === false) schema.remove('not');
  else if (schema.isWider('not')) schema.lose('not', `\`not\` ${BECAUSE}, so it is not enforced.`);
}

/** Data that fitted one branch might fit two once a branch is wider, unless something else keeps them apart. */
export function lowerOneOf(schema: Lowering, readParts: PartsReader): void {
  if (!schema.context.wider.size) return;
  const branches = itemsOf(schema.get('oneOf'));
  const nodes = schema.node.list('oneOf');
  const wider = nodes.filter((node) => schema.context.wider.has(node));
  const overlaps = (): boolean | undefined =>
    schema.context.hasLostBasics ||
    branches.includes(true) ||
    schema.context.nullability.countAdmitting(schema.node, 'oneOf') > 1 ||
    wider.some((node) =>
      nodes.some((other) => other !== node && !areDisjoint(node, other, schema.context.graph, readParts)),
    );
  if (!wider.length || !overlaps()) return;
  schema.lose('oneOf', `\`oneOf\` ${BECAUSE}, so it becomes \`anyOf\`, and data may fit several branches.`, []);
  if (schema.has('anyOf'))
    schema.require({ anyOf: itemsOf(schema.take('oneOf').oneOf).map((branch) => schema.object(branch, 'oneOf')) });
  else schema.rename('oneOf', 'anyOf');
}
