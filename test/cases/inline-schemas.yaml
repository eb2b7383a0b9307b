- name: a draft-04 file is translated and joined with its siblings
  schemas: {Heat: {type: integer, alternativeSchema: {type: jsonSchema, location: ./heat.json}}}
  files: {heat.json: {$schema: 'http://json-schema.org/draft-04/schema#', minimum: 0, exclusiveMinimum: true}}
  stages: [inline-schemas]
  expect: {accepts: {Heat: [1]}, rejects: {Heat: [0, 1.5]}, lacks: [alternativeSchema]}

- name: a fragment of a recursive draft-07 file, into 3.0
  openapi: 3.0.3
  schemas: {Trees: {type: array, items: {x-oas-draft-alternativeSchema: {type: jsonSchema, location: 'defs/tree.json#/definitions/node'}}}}
  files:
    defs/tree.json:
      $schema: 'http://json-schema.org/draft-07/schema#'
      definitions:
        node: {type: object, properties: {kind: {const: node}, name: {$ref: 'name.json'}, next: {$ref: '#/definitions/node'}}}
        spare: {type: string}
    defs/name.json: {type: [string, 'null']}
  stages: [inline-schemas]
  expect: {accepts: {Trees: [[{kind: node, next: {name: null}}]]}, rejects: {Trees: [[{next: {kind: leaf}}], [{name: 1}]]}, lacks: [spare]}

- name: an XML Schema becomes a Schema Object
  schemas: {Order: {alternativeSchema: {type: xsdSchema, location: order.xsd}}}
  files:
    order.xsd: |
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="order"><xs:complexType>
          <xs:sequence><xs:element name="pot" type="xs:string" maxOccurs="unbounded"/><xs:element name="count" type="xs:positiveInteger" minOccurs="0"/></xs:sequence>
          <xs:attribute name="id" type="xs:int" use="required"/>
        </xs:complexType></xs:element>
      </xs:schema>
  stages: [inline-schemas]
  expect: {accepts: {Order: [{id: 1, pot: [a]}]}, rejects: {Order: [{pot: [a]}, {id: 1, pot: [a], count: 0}]}, has: ['attribute: true']}

- name: an unknown schema type accepts everything, with a warning
  openapi: 3.0.3
  schemas: {Blob: {alternativeSchema: {type: cddl, location: blob.cddl}}}
  files: {blob.cddl: 'blob = bstr'}
  stages: [inline-schemas]
  expect: {accepts: {Blob: [1, a]}, says: [cddl]}

- name: xs:dateTime and xs:time do not get formats that refuse valid values
  schemas: {Firing: {alternativeSchema: {type: xsdSchema, location: firing.xsd}}}
  files:
    firing.xsd: |
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="firing"><xs:complexType><xs:sequence>
          <xs:element name="lit" type="xs:dateTime"/><xs:element name="peak" type="xs:time"/>
        </xs:sequence></xs:complexType></xs:element>
      </xs:schema>
  stages: [inline-schemas]
  expect: {accepts: {Firing: [{lit: 2026-03-01T08:00:00, peak: 14:30:00}]}, missing: [/components/schemas/Firing/properties/lit/format, /components/schemas/Firing/properties/peak/format]}

- name: the types derived from an abstract one come along
  schemas: {Load: {alternativeSchema: {type: xsdSchema, location: load.xsd}}}
  files:
    load.xsd: |
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:complexType name="Ware" abstract="true"><xs:attribute name="id" type="xs:int"/></xs:complexType>
        <xs:complexType name="Bowl"><xs:complexContent><xs:extension base="Ware">
          <xs:sequence><xs:element name="rim" type="xs:int"/></xs:sequence>
        </xs:extension></xs:complexContent></xs:complexType>
        <xs:element name="load"><xs:complexType><xs:sequence><xs:element name="ware" type="Ware"/></xs:sequence></xs:complexType></xs:element>
      </xs:schema>
  stages: [inline-schemas]
  expect: {has: [Bowl, rim], accepts: {Load: [{ware: {id: 1, rim: 12}}]}}

- name: simple content that cannot be empty is required
  schemas: {Heat: {alternativeSchema: {type: xsdSchema, location: heat.xsd}}}
  files:
    heat.xsd: |
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="heat"><xs:complexType><xs:simpleContent><xs:extension base="xs:decimal">
          <xs:attribute name="unit" type="xs:string" use="required"/>
        </xs:extension></xs:simpleContent></xs:complexType></xs:element>
      </xs:schema>
  stages: [inline-schemas]
  expect: {accepts: {Heat: [{unit: C, value: 1220}]}, rejects: {Heat: [{unit: C}]}}

- name: xml:lang is known without fetching xml.xsd
  schemas: {Note: {alternativeSchema: {type: xsdSchema, location: note.xsd}}}
  files:
    note.xsd: |
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
        <xs:element name="note"><xs:complexType><xs:attribute ref="xml:lang"/></xs:complexType></xs:element>
      </xs:schema>
  stages: [inline-schemas]
  args: [--strict]
  expect: {accepts: {Note: [{lang: en}]}, rejects: {Note: [{lang: 3}]}}
