import { objectOf } from '../../../document/tree/draft.js';
import { type Entry, entriesOf } from '../../../document/tree/edit.js';
import { fieldsOf } from '../../../document/tree/json.js';
import { holderOf, mediaTypesOf } from '../../meaning/operations.js';
import type { Converting } from '../conversion.js';
import { contentOf, essenceOf } from './media-types.js';

type Example = Entry<string>;

/** 2.0 keys its examples by media type, but many authors give them names. */
const isKeyedByType = ({ key }: Example): boolean => /^[\w*.+-]+\/[\w*.+-]+$/.test(essenceOf(key));

const isFor = (type: string, { key }: Example): boolean => essenceOf(key) === essenceOf(type);

function examplesFor(type: string, examples: readonly Example[]): Entry[] {
  const own = examples.find(({ key }) => key === type) ?? examples.find((example) => isFor(type, example));
  const named = examples.filter((example) => !isKeyedByType(example));
  if (!named.length) return own ? [{ ...own, key: 'example' }] : [];
  const all = own ? [own, ...named] : named;
  const value = objectOf(all.map((example) => ({ ...example, value: objectOf([{ ...example, key: 'value' }]) })));
  return [{ key: 'examples', value }];
}

function warnOfAddedType(response: Converting, type: string): void {
  response.warn('examples', {
    code: 'upgrade/takes-effect',
    message: `\`produces\` does not list ${type}, but its example makes it a media type of this response.`,
    remedy: 'Add it to `produces`, or give the example a media type that is listed there.',
  });
}

export function upgradeResponse(response: Converting): void {
  const { node } = response;
  const produced = mediaTypesOf(node, 'produces');
  const examples = entriesOf(fieldsOf(response.take('examples').examples));
  const schema = response.has('schema') ? [response.entry('schema')] : [];
  const hasContentOfEachType = schema.length > 0 || !examples.every(isKeyedByType);
  const listed = hasContentOfEachType ? produced : [];
  const added = examples.filter((example) => isKeyedByType(example) && !listed.some((type) => isFor(type, example)));
  if (node.closest('Operation') && holderOf(node, 'produces').items('produces').length)
    for (const example of added)
      if (!produced.some((type) => isFor(type, example))) warnOfAddedType(response, example.key);
  const types = [...new Set([...listed, ...added.map(({ key }) => key)])];
  if (!types.length) return;
  response.replace('schema', {
    content: contentOf(types, (type) => objectOf([...schema, ...examplesFor(type, examples)])),
  });
}
