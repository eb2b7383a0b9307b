import { formatOfName } from '../read/index.js';
import { withBracketsIndented } from '../read/yaml-brackets.js';
import { type Format, Source } from '../source/source.js';
import { type Container, isContainer, type Json } from '../tree/json.js';
import { CommentCarrier } from './comment-carrier.js';
import { JsonRenderer } from './render-json.js';
import { YamlRenderer } from './render-yaml.js';
import { BlockSplicer } from './splice/block.js';
import { spliceFlow } from './splice/flow.js';
import { OutputCursor } from './splice/output-cursor.js';
import { editedLayout, Splicer } from './splice/splicer.js';
import { jsonStyleOf, yamlStyleOf } from './style.js';
import { Text } from './text.js';

export interface WriteOptions {
  /** By default, the format of the source. */
  readonly format?: Format | undefined;
  readonly comments?: 'keep' | 'drop' | undefined;
}

/** The syntax that `writeDocument` uses. JSON in a file named `.yaml` is YAML already, and needs no conversion. */
export function syntaxFor(source: Source, format: Format | undefined): Format {
  return format === undefined || (format === 'yaml' && formatOfName(source.path) === 'yaml') ? source.format : format;
}

function render(value: Json, source: Source, syntax: Format, comments?: CommentCarrier): string {
  if (syntax === 'json') {
    const style = jsonStyleOf(source);
    return new JsonRenderer(style).value([value], 0, '') + style.eol;
  }
  const renderer = new YamlRenderer(yamlStyleOf(source), comments);
  const isBlock = isContainer(value) && renderer.needsBlock([value], 0);
  return (
    (isBlock ? renderer.block(value, 0) : renderer.inline([value], 0, { inFlow: false, column: 0 })) +
    renderer.style.eol
  );
}

/** The source's text with the edits spliced in; undefined if nothing of its root value is left to splice into. */
function splice(value: Json, source: Source, comments: CommentCarrier | undefined): string[] | undefined {
  const yamlStyle = yamlStyleOf(source);
  const cursor = new OutputCursor(source, yamlStyle.eol, !comments);
  if (Object.is(value, source.value)) return cursor.finish();
  const layout = editedLayout(source.value, value);
  if (!layout) return undefined;
  const splicer = new Splicer(source, cursor);
  if (source.format === 'yaml') {
    new BlockSplicer(splicer, new YamlRenderer(yamlStyle, comments, source)).splice(layout, value as Container);
  } else {
    const renderer = new JsonRenderer(jsonStyleOf(source));
    spliceFlow(splicer, layout, value as Container, {
      comma: renderer.style.comma,
      key: (key) => JSON.stringify(key),
      entry: (holder, key, margin) => ({ text: renderer.entry(holder, key, margin) }),
      value: (holder, key, margin) => renderer.value(holder, key, margin),
    });
  }
  return cursor.finish();
}

/** The one writer: `value` is `source.value`, or a tree edited from it. */
export function writeDocument(value: Json, source: Source, options: WriteOptions = {}): Text {
  const syntax = syntaxFor(source, options.format);
  const comments = options.comments === 'drop' ? undefined : new CommentCarrier(value, source);
  if (syntax !== source.format) return new Text([render(value, source, syntax, comments)], 'utf8', comments?.carried);
  const spliced = splice(value, source, comments);
  const written = spliced ?? [render(value, source, syntax, comments)];
  const isShallow = source.warnings.some(({ code }) => code === 'read/indentation');
  const pieces = isShallow ? [withBracketsIndented(written.join(''))] : written;
  return new Text(source.hasBom ? ['\uFEFF', ...pieces] : pieces, spliced && source.encoding, comments?.carried);
}

/** The text of a document that has no source file. */
export function renderDocument(value: Json, format: Format): string {
  const blank = new Source('', '', format);
  blank.doubleQuoteLead = 1;
  return render(value, blank, format);
}
