- name: validate names an operationId that is used twice
  doc: {paths: {/kilns: {get: {operationId: listAll, responses: !ok }}, /cones: {get: {operationId: listAll, responses: !ok }}}}
  stages: [validate]
  expect: {says: [listAll]}

- name: validate names a path variable without its parameter
  doc: {paths: {'/kilns/{kilnId}': {get: {responses: !ok }}}}
  stages: [validate]
  expect: {says: [kilnId]}

- name: validate names a security scheme that is not declared
  doc: {security: [{studioKey: []}]}
  stages: [validate]
  expect: {says: [studioKey]}

- name: validate names a reference to the wrong kind of object
  doc: {paths: {/kilns: {get: {responses: {'200': !ref Kiln }}}}}
  schemas: {Kiln: {type: object}}
  stages: [validate]
  expect: {says: [Kiln]}

- name: validate checks examples on request
  schemas: {Kiln: {properties: {litres: {type: integer}}, examples: [{litres: plenty}]}}
  stages: [{validate: {examples: true}}]
  expect: {says: [litres]}

- name: a request example needs no read-only property
  openapi: 3.0.3
  doc: {paths: {/kilns: {post: {requestBody: {content: {application/json: {schema: !ref Kiln , example: {note: null}}}}, responses: !ok }}}}
  schemas: {Kiln: {required: [id], properties: {id: {type: string, readOnly: true}, note: {type: string, nullable: true}}}}
  stages: [{validate: {examples: true}}]
  args: [--strict]
  expect: {exit: 0}

- name: under draft 7 a type beside a reference does not refuse a null example
  doc: {jsonSchemaDialect: 'http://json-schema.org/draft-07/schema#'}
  schemas:
    Reading: {type: [string, integer, 'null']}
    Kiln: {properties: {cone: {$ref: '#/components/schemas/Reading', type: string}}, examples: [{cone: 5}, {cone: null}]}
  stages: [{validate: {examples: true}}]
  args: [--strict]
  expect: {exit: 0}
