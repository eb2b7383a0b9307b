import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { judge } from '../support/verdicts.js';

const xsd = (body, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body.replace(/<(\/?)(?=[a-z])/g, '<$1xs:')}\n</xs:schema>`;
const element = (name, more = '') => `<element name="${name}" type="xs:string" ${more}/>`;
const root = (content) => `<element name="root"><complexType>${content}</complexType></element>`;
const simple = (base, facets) =>
  `<element name="root"><simpleType><restriction base="xs:${base}">${facets}</restriction></simpleType></element>`;
const describing = (location, version) =>
  api({ schemas: { A: { alternativeSchema: { type: 'xsdSchema', location } } } }, version);
const convert = (text, version, files, location = 'a.xsd') =>
  settled(describing(location, version), 'inline-schemas', { files: { 'a.xsd': text, ...files } });

const derived = (name, method, base, content, more = '') =>
  `<complexType name="${name}" ${more}><complexContent><${method} base="${base}">${content}</${method}></complexContent></complexType>`;
const sequence = (...parts) => `<sequence>${parts.join('')}</sequence>`;
const withText = (base) =>
  `<simpleContent><extension base="${base}"><attribute name="unit"/></extension></simpleContent>`;

const DATES = {
  dateTime: [['2026-03-01T08:00:00', '-0044-03-15T24:00:00+14:00', '12026-03-01T08:00:00.5Z'], ['2026-03-01']],
  dateTimeStamp: [['2026-03-01T24:00:00Z'], ['2026-03-01T08:00:00']],
  date: [['2026-03-01', '2026-03-01-05:00'], ['2026-13-01']],
  time: [['14:30:00', '14:30:00.25Z'], ['14:30']],
  gYear: [['2026', '-0044Z'], ['26']],
  gYearMonth: [['2026-03'], ['2026']],
  gMonth: [['--03'], ['03']],
  gMonthDay: [['--03-01Z'], ['--03']],
  gDay: [['---31'], ['---32']],
  duration: [
    ['-P1Y3D', 'PT1.5S', 'P1Y2M3DT4H5M6S'],
    ['P', 'P1DT', 'P1W'],
  ],
  dayTimeDuration: [['-P1DT1H0.5S'], ['P1Y']],
  yearMonthDuration: [['-P1Y2M'], ['P1D']],
};
const datesAt = (side) =>
  Object.entries(DATES).flatMap(([type, lists]) => lists[side].map((text) => ({ [type]: text })));

const x = 'x';
const CASES = [
  [
    'dates, times and durations',
    root(sequence(...Object.keys(DATES).map((type) => `<element name="${type}" type="xs:${type}" minOccurs="0"/>`))),
    datesAt(0),
    datesAt(1),
  ],
  [
    'types derived from an abstract one, at any depth',
    `<element name="root" type="Base"/><complexType name="Base" abstract="true">${sequence(element('a', 'maxOccurs="2"'))}</complexType>${derived('One', 'restriction', 'Base', sequence(element('a')))}${derived('Mid', 'extension', 'Base', '', 'abstract="true"')}${derived('Leaf', 'extension', 'Mid', sequence(element('b')))}`,
    [{ a: x }, { a: [x], b: x }],
    [{ a: [x] }, { a: [x], b: 1 }],
  ],
  ...['', 'block="extension"'].map((block) => [
    `an extension that repeats an element of its base ${block}`,
    `<element name="root" type="Base" ${block}/><complexType name="Base">${sequence(element('a'))}</complexType>${derived('Two', 'extension', 'Base', sequence(element('a')))}`,
    block ? [{ a: x }] : [{ a: x }, { a: [x, x] }],
    block ? [{ a: [x, x] }] : [{ a: [x] }],
  ]),
  [
    'a member of a substitution group has the type of a head at any depth, and is no root',
    `${root(sequence('<element ref="a"/>'))}${element('a', 'abstract="true"')}<element name="b" substitutionGroup="a"/><element name="c" substitutionGroup="b"/>`,
    [{ b: x }, { c: x }],
    [x, { a: x }, { c: 1 }],
  ],
  [
    'text is required where it cannot be empty',
    root(
      sequence(
        ...[
          ['a', 'decimal'],
          ['b', 'NCName'],
          ['c', 'date'],
          ['d', 'string'],
          ['e', 'int', 'default="1"'],
        ].map(
          ([name, type, more = '']) =>
            `<element name="${name}" minOccurs="0" ${more}><complexType>${withText(`xs:${type}`)}</complexType></element>`,
        ),
      ),
    ),
    [{ a: { value: 1 }, d: {}, e: {} }],
    [{ a: {} }, { b: {} }, { c: {} }],
  ],
  [
    'the attributes of XML itself',
    `<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="missing.xsd"/>${root('<attributeGroup ref="xml:specialAttrs"/><attribute name="id" type="xs:int"/>')}`,
    [{ lang: 'de-CH', space: 'preserve', base: 'a/', id: 1, 'xml:id': x }, { lang: '' }],
    [{ lang: 3 }, { space: x }, { base: 1 }, { id: x }, { 'xml:id': 1 }],
  ],
  ['a choice', root(`<choice>${element('a')}${element('b')}</choice>`), [{ a: x }, { b: x }], [{}, { a: x, b: x }]],
  [
    'an optional choice of sequences',
    root(`<choice minOccurs="0"><sequence>${element('a')}${element('b')}</sequence>${element('c')}</choice>`),
    [{}, { a: x, b: x }, { c: x }],
    [{ a: x }, { a: x, c: x }],
  ],
  [
    'a choice that repeats',
    root(`<choice maxOccurs="unbounded">${element('a')}${element('b')}</choice>`),
    [{ a: [x], b: [x, x] }],
    [{}, { a: x }],
  ],
  [
    'all, and occurrence',
    root(`<all>${element('a', 'minOccurs="2" maxOccurs="3"')}${element('b', 'minOccurs="0" nillable="true"')}</all>`),
    [{ a: [x, x], b: null }],
    [{ a: [x] }, { a: [x, x, x, x] }],
  ],
  [
    'groups',
    `${root('<group ref="g"/><attributeGroup ref="h"/>')}<group name="g"><sequence>${element('a')}</sequence></group><attributeGroup name="h"><attribute name="a" type="xs:boolean" use="required"/></attributeGroup>`,
    [{ a: x, '@a': true }],
    [{ a: x }, { '@a': true }],
  ],
  [
    'a group that holds itself through an element',
    `${root('<group ref="g"/>')}<group name="g"><sequence><element name="a" minOccurs="0"><complexType><group ref="g"/></complexType></element></sequence></group>`,
    [{ a: { a: { a: {} } } }],
    [{ a: { a: { a: 1 } } }],
  ],
  [
    'extension, with recursion',
    `<element name="root" type="Sub"/><complexType name="Base"><sequence>${element('a')}</sequence></complexType><complexType name="Sub"><complexContent><extension base="Base"><sequence><element name="next" type="Sub" minOccurs="0"/></sequence></extension></complexContent></complexType>`,
    [{ a: x, next: { a: x } }],
    [{ a: x, next: {} }],
  ],
  [
    'simple content',
    root(
      '<simpleContent><extension base="xs:decimal"><attribute name="unit" fixed="kg" type="xs:token"/></extension></simpleContent>',
    ),
    [{ value: 1.5, unit: 'kg' }],
    [{ value: x }, { unit: 'g' }],
  ],
  [
    'a substitution group',
    `${root('<sequence><element ref="a"/></sequence>')}${element('a')}<element name="b" substitutionGroup="a" abstract="false"/>`,
    [{ a: x }, { b: x }],
    [{}, { b: 1 }],
    'a.xsd#root',
  ],
  [
    'bounds and listed numbers',
    simple('int', '<minExclusive value="1"/><enumeration value="1"/><enumeration value="+02"/>'),
    [2],
    [1, 3, '2'],
  ],
  [
    'a pattern is anchored, and has no anchors',
    simple('string', '<pattern value="\\d$|\\w\\-"/><maxLength value="2"/>'),
    ['1$', 'é-'],
    ['1', 'x1$', '_-'],
  ],
  [
    'a list and a union',
    '<element name="root"><simpleType><list><simpleType><union memberTypes="xs:int xs:boolean"/></simpleType></list></simpleType></element>',
    [[1, true]],
    [[x]],
  ],
];

for (const [name, body, accepted, refused, location] of CASES) {
  test(name, async () => {
    for (const version of ['3.0.3', '3.1.0', '3.2.0']) {
      const { doc, codes } = await convert(xsd(body), version, {}, location);
      const accepts = judge(doc);
      assert.deepEqual(
        [accepted.filter((data) => !accepts('A', data)), refused.filter((data) => accepts('A', data)), codes],
        [[], [], []],
      );
    }
  });
}

test('include, import, namespaces and documentation', async () => {
  const main = xsd(
    '<include schemaLocation="sub/b.xsd"/><import namespace="urn:c" schemaLocation="c.xsd"/><element name="root"><annotation><documentation>The root.</documentation></annotation><complexType><sequence><element name="id" type="m:Id"/><element ref="c:note"/></sequence></complexType></element>',
    'targetNamespace="urn:m" xmlns:m="urn:m" xmlns:c="urn:c" elementFormDefault="qualified"',
  );
  const files = {
    'sub/b.xsd': xsd(
      '<simpleType name="Id"><restriction base="xs:long"><maxInclusive value="9223372036854775807"/></restriction></simpleType><simpleType name="Spare"/>',
    ),
    'c.xsd': xsd(element('note'), 'targetNamespace="urn:c"'),
  };
  const { doc, text } = await convert(main, '3.1.0', files);
  const { A, note, ...others } = doc.components.schemas;
  assert.deepEqual(
    [A.xml, A.description, A.properties.id.xml.namespace],
    [{ name: 'root', namespace: 'urn:m', prefix: 'm' }, 'The root.', 'urn:m'],
  );
  assert.deepEqual([note.xml, Object.keys(others)], [{ name: 'note', namespace: 'urn:c' }, ['Id']]);
  assert.match(text, /maximum: 9223372036854775807/);
});

test('derived types come along from an included file, also with a type that a fragment names', async () => {
  const main = xsd('<include schemaLocation="b.xsd"/><element name="root" type="Base"/><complexType name="Base"/>');
  const files = { 'b.xsd': xsd(derived('Sub', 'extension', 'Base', sequence(element('a')))) };
  for (const location of ['a.xsd', 'a.xsd#Base'])
    assert.ok((await convert(main, '3.1.0', files, location)).doc.components.schemas.Sub, location);
});

test('what has no counterpart is a warning at its line', async () => {
  const { diagnostics } = await convert(xsd(root('<sequence>\n<any/></sequence>')));
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === 'warning').map(({ code, file, line }) => [code, file, line]),
    [['inline/widened', 'a.xsd', 3]],
  );
});

const failing = (text, location = 'a.xsd') =>
  transform(describing(location), 'inline-schemas', { files: { 'a.xsd': text, 'secret.txt': 'hush' } });

test('faults are errors, and entities are not expanded', async () => {
  const entity = `<!DOCTYPE s [<!ENTITY e SYSTEM "secret.txt">]>${xsd('<element name="root"><annotation><documentation>&e;</documentation></annotation></element>')}`;
  for (const [text, says, location] of [
    [entity, /entities are not expanded/],
    [xsd('<element name="root">'), /Not valid XML/],
    [xsd('<element name="root" type="Nope"/>'), /`Nope` is not defined/],
    [xsd(element('root')), /Did you mean `root`/, 'a.xsd#rot'],
    [
      xsd('<element name="root" type="T"/><simpleType name="T"><restriction base="T"/></simpleType>'),
      /defined by itself/,
    ],
  ]) {
    const { codes, messages } = await failing(text, location);
    assert.deepEqual(codes, ['inline/invalid']);
    assert.match(messages, says);
  }
});

test('a damaged schema gives valid OpenAPI or a message with its place', () =>
  forAll(250, async (random) => {
    const tokens = xsd(random.pick(CASES)[1]).split(/(?<=")|(?=")|(?=<)/);
    for (let count = 1 + random.below(2); count > 0; count--) {
      const at = random.below(tokens.length);
      const alike = [...CASES.flatMap(([, body]) => body.match(/(?<==")[^"]*/g)), '', '0', '-1', '__proto__', 'a b'];
      tokens[at] =
        tokens[at + 1] === '"' && !tokens[at].endsWith('=')
          ? random.pick(alike)
          : random.pick([tokens[at], '', random.pick(tokens)]);
    }
    const options = { files: { 'a.xsd': tokens.join('') } };
    const { diagnostics } = await transform(
      describing('a.xsd', random.pick(['3.0.3', '3.1.0'])),
      ['inline-schemas', 'validate'],
      options,
    );
    for (const { stage, line, message } of diagnostics)
      assert.ok(stage !== 'validate' && line, `${message}\n${tokens.join('')}`);
  }));
