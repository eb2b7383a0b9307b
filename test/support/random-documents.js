// Random YAML and JSON text in the styles that people write, and random edits to the trees read from it.
import { Editor, entriesOf, rebuild } from '../../dist/document/tree/edit.js';

const KEYS = ['a', 'b', 'name', 'in', '200', '404', '7', '/k/{id}', 'x-y', 'two words', 'é', '__proto__', 'no', '$ref'];
const STRINGS = [
  ...['', 'plain', 'two words', 'no', 'On', '~', 'null', '1:30', '0o14', '1_000', '1e3', '2021-03-04', '1.0.0', '='],
  ...['a: b', 'a #b', '#', '- x', '[x]', 'a,b', '{a}', '*a', '&a', '!t', '%', '@', "it's", '"q"', 'back\\slash', '<<'],
  ...[' lead', 'trail ', 'tab\there', 'l1\nl2', 'l1\nl2\n', 'l1\n\nl3\n\n', '\nl2', ' in\nout', 'a\n  b\n', 'a\n  \nb'],
  ...['a\n ', '\n', 'cr\r\nlf', 'é😀', '\u0085', '\u2028', '\u0007', '---', '...', 'x\n---\ny', '# h\ntext', 'end:'],
];
const NUMBERS = ['0', '1', '-5', '1.0', '1.50', '1e3', '9223372036854775807'];
const PLAIN = ['word', 'two words', 'true', 'null', '~', 'a#b', 'http://x/y', '0x1F', '.5', '+1', ...NUMBERS];

const distinctKeys = (random, most) => [...new Set([random.pick(KEYS), ...random.some(most, () => random.pick(KEYS))])];

export function randomValue(random, depth = 2) {
  if (depth > 0 && random.chance(0.4)) {
    if (random.chance(0.5)) return random.some(3, () => randomValue(random, depth - 1));
    return Object.fromEntries(
      random.some(3, () => [random.pick([...KEYS, ...STRINGS]), randomValue(random, depth - 1)]),
    );
  }
  return random.chance(0.7) ? random.pick(STRINGS) : random.pick([null, true, false, 0, 12, -1.5]);
}

export function randomJson(random) {
  const unit = random.pick(['', '  ', '    ', '\t']);
  const colon = unit ? random.pick([': ', ' : ']) : ':';
  const value = (depth, margin, inline) => {
    if (depth < 4 && (depth === 0 || random.chance(0.5))) {
      const oneLine = inline || !unit || (depth > 0 && random.chance(0.2));
      const child = () => value(depth + 1, margin + unit, oneLine);
      const isArray = random.chance(0.4);
      const entries = isArray
        ? random.some(4, child)
        : distinctKeys(random, 4).map((key) => JSON.stringify(key) + colon + child());
      const body =
        oneLine || !entries.length
          ? entries.join(unit ? ', ' : ',')
          : `\n${entries.map((entry) => margin + unit + entry).join(',\n')}\n${margin}`;
      return isArray ? `[${body}]` : `{${body}}`;
    }
    return random.chance(0.5) ? JSON.stringify(random.pick(STRINGS)) : random.pick([...NUMBERS, 'null', 'true', '{}']);
  };
  return (value(0, '', false) + random.pick(['', '\n'])).replaceAll('\n', random.pick(['\n', '\r\n']));
}

/** Every comment holds the word REMARK, and nothing else does. */
export function randomYaml(random) {
  const step = random.pick([2, 2, 4, 1]);
  const arrayStep = random.pick([0, step]);
  const anchors = [];
  let count = 0;
  const pad = (column) => ' '.repeat(column);
  const remark = () => (random.chance(0.15) ? `${pad(1 + random.below(2))}# REMARK, [x]: y` : '');
  const name = (key) => (/[{]/.test(key) || random.chance(0.15) ? JSON.stringify(key) : key);
  const quoted = () => JSON.stringify(random.pick(STRINGS.filter((text) => !/[\u0085\u2028]/.test(text))));
  const simple = () =>
    random.chance(0.6) ? random.pick(PLAIN) : random.pick([quoted(), "'it''s'", '!!str 12', '{}', '[]']);

  const anchored = (isMap, make) => {
    if (!random.chance(0.15)) return make('');
    const id = `n${count++}`;
    const text = make(`&${id} `);
    anchors.push({ id, isMap });
    return text;
  };
  const merge = () => {
    const maps = anchors.filter((anchor) => anchor.isMap).map(({ id }) => `*${id}`);
    if (!maps.length) return undefined;
    return random.chance(0.7) ? `<<: ${random.pick(maps)}` : `<<: [${random.pick(maps)}, ${random.pick(maps)}]`;
  };
  const withMerge = (keys) => (random.chance(0.3) ? keys.toSpliced(random.below(keys.length + 1), 0, '<<') : keys);

  const flow = (depth, column) => {
    if (anchors.length && random.chance(0.1)) return `*${random.pick(anchors).id}`;
    if (depth > 4 || random.chance(0.6)) return anchored(false, (anchor) => anchor + simple());
    const isMap = random.chance(0.5);
    return anchored(isMap, (anchor) => {
      const child = () => flow(depth + 1, column + 2);
      const pair = (key) => (key === '<<' ? merge() : random.chance(0.05) ? name(key) : `${name(key)}: ${child()}`);
      const item = () => (random.chance(0.05) ? `k: ${child()}` : child());
      const entries = isMap
        ? withMerge(distinctKeys(random, 3)).map(pair).filter(Boolean)
        : [item(), ...random.some(3, item)];
      const [open, close] = isMap ? '{}' : '[]';
      if (random.chance(0.7))
        return anchor + open + random.pick([entries.join(', '), ` ${entries.join(' , ')} `]) + close;
      const above = () => (random.chance(0.1) ? `${pad(column + 2)}# REMARK\n` : '');
      const comma = (index) => (index < entries.length - 1 || random.chance(0.3) ? ',' : '');
      const lines = entries.map((entry, index) => `${above()}${pad(column + 2)}${entry}${comma(index)}${remark()}\n`);
      return `${anchor}${open}${remark()}\n${lines.join('')}${pad(column + 1)}${close}`;
    });
  };

  const blockScalar = (column) => {
    const lines = random.pick([['one'], ['one', '', '# two'], ['one', '  more', 'x: y']]);
    const body = lines.map((line) => `\n${line && pad(column + 2) + line}`).join('');
    return `${random.pick(['|', '|-', '|+', '>', '>-'])}${remark()}${body}${random.pick(['', '', '\n'])}\n`;
  };

  /** What follows a colon or dash at `column`, to the end of its last line. */
  const after = (depth, column, inArray) => {
    const kind = random.below(depth > 3 ? 6 : 11);
    if (kind < 3)
      return ` ${flow(depth, column)}${remark()}\n${random.chance(0.05) ? `${pad(column + 3)}# REMARK\n` : ''}`;
    if (kind === 3) return anchored(false, (anchor) => ` ${anchor}${blockScalar(column)}`);
    if (kind === 4) return random.pick([`${remark()}\n`, `\n${pad(column + 2)}below\n`]);
    if (kind === 5)
      return random.pick([` folded\n${pad(column + 2)}text\n`, ` "folded\n${pad(column + 2)}text"${remark()}\n`]);
    const isMap = kind < 9;
    return anchored(isMap, (anchor) => {
      if (inArray && !anchor && random.chance(0.85)) return ` ${block(depth + 1, column + 2, isMap, true).trimStart()}`;
      return `${` ${anchor}`.trimEnd()}${remark()}\n${block(depth + 1, column + (isMap || inArray ? step : arrayStep), isMap)}`;
    });
  };

  const block = (depth, column, isMap, isCompact = false) => {
    const above = () =>
      random.chance(0.2)
        ? random.pick(['\n', '# REMARK\n', `${pad(column)}# REMARK\n`, `\n${pad(column)}# REMARK\n\n`])
        : '';
    const entry = (key) => {
      if (!isMap) return `-${after(depth, column, true)}`;
      if (key === '<<') return merge()?.concat('\n');
      return `${random.chance(0.03) ? `? ${name(key)}\n${pad(column)}` : name(key)}:${after(depth, column, false)}`;
    };
    const entries = (isMap ? withMerge(distinctKeys(random, 4)) : distinctKeys(random, 3)).map(entry).filter(Boolean);
    return entries.map((text, index) => (isCompact && !index ? '' : above()) + pad(column) + text).join('');
  };

  let text =
    random.pick(['', '', '---\n', '# REMARK\n\n', '%YAML 1.2\n--- # REMARK\n']) + block(0, 0, random.chance(0.9));
  text += random.pick(['', '', '# REMARK\n', '...\n']);
  if (random.chance(0.2) && !/[|>]/.test(text)) text = text.trimEnd();
  return text.replaceAll('\n', random.pick(['\n', '\n', '\r\n']));
}

export function allPaths(value, path = []) {
  if (value === null || typeof value !== 'object') return [path];
  return [path, ...entriesOf(value).flatMap((entry) => allPaths(entry.value, [...path, entry.key]))];
}

/** A second entry with the same origin. */
const asCopy = (entry) => ({ ...entry, key: `${entry.key} again` });

export function randomEdits(random, root) {
  const editor = new Editor(root);
  for (let left = 1 + random.below(4); left > 0; left--) {
    const paths = allPaths(editor.root);
    const path = random.pick(paths);
    const node = editor.snapshot(path);
    const value = random.chance(0.2) ? editor.snapshot(random.pick(paths)) : randomValue(random);
    const kind = random.below(node !== null && typeof node === 'object' ? 9 : 3);
    const entries = kind > 2 ? entriesOf(node) : [];
    const at = random.below(entries.length + 1);
    if (kind < 2) editor.remove([path, random.pick(paths)].slice(kind));
    else if (kind === 2) editor.set(path, value);
    else if (kind < 5) editor.set([...path, Array.isArray(node) ? node.length : random.pick(KEYS)], value);
    else if (kind === 5) editor.set(path, rebuild(node, entries.toSpliced(at, 0, { key: 'put in', value })));
    else if (kind === 8) editor.set(path, rebuild(node, [...entries, ...entries.slice(at).map(asCopy)]));
    else if (kind === 6) editor.set(path, rebuild(node, [...entries.slice(at), ...entries.slice(0, at)]));
    else
      editor.set(
        path,
        rebuild(
          node,
          entries.map((entry, index) => (index === at ? { ...entry, key: '1 renamed' } : entry)),
        ),
      );
  }
  return editor.root;
}
