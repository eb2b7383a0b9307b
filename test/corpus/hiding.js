import { componentsOf, usedBy } from './components.js';
import { eachObject, isContainer, METHODS, operationsOf, pointerOf, resolved, valueAt } from './description.js';

export const MARKER = 'x-corpus-hidden';

/** Marks the operations whose number passes a test: by default every third, from the first on. */
export function markOperations(root, isMarked = (index) => index % 3 === 0) {
  operationsOf(root).forEach(({ operation }, index) => {
    if (isMarked(index)) operation[MARKER] = true;
  });
}

const isHidden = (operation) => operation?.[MARKER] === true;

const without = (object, isLeftOut) => Object.fromEntries(Object.entries(object).filter(([key]) => !isLeftOut(key)));

/** The description outside its components, as what is marked and what is not. */
function sidesOf(input) {
  const hidden = [];
  const shown = [without(input, (key) => key === 'paths' || key === 'components')];
  const goneWhole = [];
  for (const [path, item] of Object.entries(input.paths ?? {})) {
    if (!isContainer(item)) continue;
    const methods = [...METHODS, 'x-amazon-apigateway-any-method'].filter((method) => item[method]);
    const marked = methods.filter((method) => isHidden(item[method]));
    if (marked.length && marked.length === methods.length) {
      hidden.push(item);
      goneWhole.push(path);
    } else {
      hidden.push(...marked.map((method) => item[method]));
      shown.push(without(item, (key) => marked.includes(key)));
    }
  }
  return { hidden, shown, goneWhole };
}

/** The hidden items that `output` still has. */
export function leaksIn(output, input) {
  const { hidden, shown, goneWhole } = sidesOf(input);
  const leaks = goneWhole.filter((path) => output.paths?.[path]).map((path) => `The path ${path} is left.`);

  const hiddenIds = new Set();
  const operations = operationsOf(input);
  for (const { name, path, method, operation } of operations.filter(({ operation }) => isHidden(operation))) {
    if (output.paths?.[path]?.[method]) leaks.push(`${name} is left.`);
    if (operation.operationId) hiddenIds.add(operation.operationId);
  }
  for (const { operation } of operations) if (!isHidden(operation)) hiddenIds.delete(operation.operationId);
  eachObject(output, (object) => {
    if (hiddenIds.has(object.operationId)) leaks.push(`The operationId ${object.operationId} is left.`);
    if (MARKER in object) leaks.push('A marker is left.');
  });

  // A component that was already unused in the input is kept, with all that it uses.
  const usedByHidden = usedBy(input, hidden);
  const components = componentsOf(input);
  const others = components.filter((keys) => !usedByHidden.has(pointerOf(keys)));
  const remaining = others.map((keys) => valueAt(output, keys) && valueAt(input, keys));
  const mayStay = usedBy(input, [...shown, ...remaining], { generously: true });
  for (const keys of components) {
    const pointer = pointerOf(keys);
    const mustGo = usedByHidden.has(pointer) && !mayStay.has(pointer);
    if (mustGo && valueAt(output, keys) !== undefined) leaks.push(`${pointer} is left.`);
  }
  return leaks;
}

/** Gives a function that lists where two values differ, once references are followed. Links may be removed, so are ignored. */
function comparer(input, output) {
  const compared = new Map();
  return (start, end, name) => {
    const differences = [];
    const pending = [{ written: start, kept: end, place: name }];
    while (pending.length) {
      const { written, kept, place } = pending.pop();
      const before = resolved(input, written);
      const after = resolved(output, kept);
      if (!isContainer(before) || !isContainer(after)) {
        if (before !== after) differences.push(`${place} ${after === undefined ? 'is gone' : 'has changed'}.`);
        continue;
      }
      // A broken reference is either example data, or is reported by the validity check.
      if (typeof after.$ref === 'string' && after.$ref === written.$ref) continue;
      if (compared.get(after) === before) continue;
      compared.set(after, before);
      for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
        const isLinks = key === 'links' && typeof before.description === 'string';
        if (!isLinks) pending.push({ written: before[key], kept: after[key], place: `${place}/${key}` });
      }
    }
    return differences;
  };
}

/** The visible items that `output` has lost or changed. */
export function lossesIn(output, input) {
  const differences = comparer(input, output);
  const losses = [];
  for (const { name, path, method, operation } of operationsOf(input)) {
    if (isHidden(operation)) continue;
    const item = output.paths?.[path];
    losses.push(...differences(operation, item?.[method], name));
    losses.push(...differences(input.paths[path].parameters, item?.parameters, `${path}/parameters`));
  }
  const mayBeRemoved = usedBy(input, sidesOf(input).hidden, { generously: true });
  for (const keys of componentsOf(input)) {
    const mustStay = keys[1] !== 'links' && !mayBeRemoved.has(pointerOf(keys));
    if (mustStay && valueAt(output, keys) === undefined) losses.push(`${pointerOf(keys)} is gone.`);
  }
  return losses;
}
