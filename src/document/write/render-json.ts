import { Failure } from '../../problems/problem.js';
import { type Container, childOf, isArray, isContainer, type Key } from '../tree/json.js';
import { locate } from '../tree/locate.js';
import { slotsOf, spellingOf } from '../tree/notes.js';
import type { JsonStyle } from './style.js';

/** The same digits in JSON's grammar, which has no `+1`, `.5`, `010` or `0x1F`. */
function jsonNumber(holder: Container, key: Key): string {
  const spelling = spellingOf(holder, key);
  if (/^0[xo]/.test(spelling)) return String(BigInt(spelling));
  const parts = /^\+?(-?)(?=\.?\d)0*(\d*)(?:\.(\d*))?(e.*)?$/i.exec(spelling);
  if (!parts) {
    throw new Failure({
      code: 'write/not-json',
      message: `JSON has no way to write the number ${spelling}.`,
      remedy: 'Use a finite number or leave the key out, or write this output as YAML.',
      place: locate(holder, [key], 'value'),
    });
  }
  const [, sign, whole, fraction, exponent = ''] = parts;
  return `${sign}${whole || '0'}${fraction === undefined ? '' : `.${fraction || '0'}`}${exponent}`;
}

/** Renders values that are new to a JSON file. `margin` is the indentation of their line; none means one line. */
export class JsonRenderer {
  readonly style: JsonStyle;

  constructor(style: JsonStyle) {
    this.style = style;
  }

  entry(holder: Container, key: Key, margin: string | undefined): string {
    const value = this.value(holder, key, margin);
    return isArray(holder) ? value : JSON.stringify(key) + this.style.colon + value;
  }

  value(holder: Container, key: Key, margin: string | undefined): string {
    const value = childOf(holder, key);
    if (!isContainer(value)) return typeof value === 'number' ? jsonNumber(holder, key) : JSON.stringify(value);
    const [open, close] = isArray(value) ? ['[', ']'] : ['{', '}'];
    const { eol, indent, comma } = this.style;
    const inner = margin === undefined || !indent ? undefined : margin + indent;
    let text = '';
    for (const slot of slotsOf(value)) {
      if (inner === undefined) text += text && comma;
      else text += (text && ',') + eol + inner;
      text += this.entry(value, slot, inner);
    }
    return open + text + (text && inner !== undefined ? eol + margin : '') + close;
  }
}
