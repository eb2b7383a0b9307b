- name: the usual spellings of an optional value
  schemas:
    Note: {title: Note, anyOf: [{type: string, maxLength: 3}, {type: 'null'}]}
    Fuel: {anyOf: [{type: string, enum: [gas]}, {type: 'null'}]}
    Cone: {type: [string, 'null'], enum: [six]}
  stages: [{downgrade: '3.0'}]
  expect:
    at: {/components/schemas/Note: {title: Note, type: string, maxLength: 3, nullable: true}}
    accepts: {Fuel: [gas, null], Cone: [six]}
    rejects: {Fuel: [wood], Cone: [null]}

- name: a reference or null
  schemas: &maybe {Kiln: {type: object, required: [id]}, Maybe: {anyOf: [!ref Kiln , {type: 'null'}]}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Maybe: [null, {id: 1}]}, rejects: {Maybe: [{}, 1]}}

- name: a reference or null, in the form that generators read
  schemas: *maybe
  stages: [{downgrade: {to: '3.0', profile: codegen}}]
  expect: {at: {/components/schemas/Maybe/nullable: true, /components/schemas/Maybe/allOf: [!ref Kiln ]}}

- name: several types
  schemas: {Id: {type: [string, integer, 'null'], minimum: 1}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Id: [a, 1, null]}, rejects: {Id: [0, true]}}

- name: keywords beside a reference still count
  schemas: {Code: {type: string}, Short: {$ref: '#/components/schemas/Code', description: Shelf code, maxLength: 2}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Short: [ab]}, rejects: {Short: [abc, 1]}, has: [Shelf code]}

- name: exclusive bounds, zero and the tighter of two
  schemas: {Heat: {type: number, exclusiveMinimum: 0, maximum: 5, exclusiveMaximum: 9}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Heat: [0.1, 5]}, rejects: {Heat: [0, 6]}}

- name: const gets a type, falsy values too
  schemas: {Lit: {const: false}, Zero: {type: integer, const: 0}}
  stages: [{downgrade: '3.0'}]
  expect: {at: {/components/schemas: {Lit: {type: boolean, enum: [false]}, Zero: {type: integer, enum: [0]}}}}

- name: conditions keep their meaning
  schemas:
    Firing: {type: object, if: {required: [glaze]}, then: {required: [cone]}, dependentRequired: {start: [end]}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Firing: [{}, {glaze: 1, cone: 6}]}, rejects: {Firing: [{glaze: 1}, {start: 1}]}}

- name: a tuple gets wider, and says so
  schemas: {Pair: {type: array, prefixItems: [{type: string}, {type: integer}], items: false}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Pair: [[a, 1]]}, rejects: {Pair: [[true], [a, 1, 2]]}, says: [prefixItems]}

- name: a pattern map is not closed by accident
  schemas: {Zones: {type: object, patternProperties: {'^zone': {type: integer}}, additionalProperties: false}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Zones: [{zone1: 1}]}, rejects: {Zones: [{zone1: a}]}, says: [patternProperties]}

- name: local definitions are hoisted
  schemas: {Kiln: {properties: {id: {$ref: '#/components/schemas/Kiln/$defs/id'}}, $defs: {id: {type: [string, 'null']}}}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Kiln: [{id: null}]}, rejects: {Kiln: [{id: 1}]}}

- name: uploads are kept as uploads
  doc:
    paths:
      /photos:
        post:
          requestBody: {content: {multipart/form-data: {schema: {properties: {photo: {type: string, contentMediaType: application/octet-stream}, seal: {type: string, contentEncoding: base64}}}}}}
          responses: !ok
  stages: [{downgrade: '3.0'}]
  expect: {has: ['format: binary', 'format: byte']}

- name: webhooks and other 3.1 fields
  doc:
    info: {title: Kilns, version: '1', summary: Firing API, license: {name: MIT, identifier: MIT}}
    webhooks: {cooled: {post: {requestBody: {content: {application/json: {schema: {const: cold, examples: [cold]}}}}, responses: !ok }}}
    paths: {/kilns: {$ref: '#/components/pathItems/Kilns'}}
    components: {pathItems: {Kilns: {get: {operationId: listKilns}}}}
  stages: [{downgrade: '3.0'}]
  expect: {has: [x-webhooks, Firing API], lacks: [const], at: {/openapi: 3.0.3, /paths/~1kilns/get/operationId: listKilns}, says: [webhooks]}

- name: names and example data that look like keywords are left alone
  schemas: {Meta: {type: object, properties: {const: {type: string}, examples: {type: string}}, examples: [{const: a, type: [x, 'null']}]}}
  stages: [{downgrade: '3.0'}]
  expect: {at: {/components/schemas/Meta: {type: object, properties: {const: {type: string}, examples: {type: string}}, example: {const: a, type: [x, 'null']}}}}

- name: a downgrade keeps the rules that 3.0 states in prose
  schemas: {Note: {type: string, default: null}}
  stages: [{downgrade: '3.0'}]
  expect: {missing: [/components/schemas/Note/default]}

- name: an optional enum in the query gets no object branch and no union
  doc:
    paths: {/kilns: {get: {parameters: [{name: fuel, in: query, schema: {anyOf: [!ref Fuel , {type: 'null'}]}}], responses: !ok }}}
  schemas: {Fuel: {type: string, enum: [gas, wood]}}
  stages: [{downgrade: '3.0'}]
  expect: {lacks: ['type: object', anyOf]}

- name: a stray nullable beside a reference takes effect, as the manual says
  schemas:
    Shelf: {type: object, required: [level]}
    Load: {type: object, properties: {shelf: {$ref: '#/components/schemas/Shelf', nullable: true}}}
  stages: [{downgrade: '3.0'}]
  expect: {accepts: {Load: [{shelf: null}, {shelf: {level: 1}}]}, rejects: {Load: [{shelf: {}}]}}

- name: codegen names the type beside nullable where the target is an object
  schemas:
    Shelf: {type: object, properties: {level: {type: integer}}}
    Spare: {anyOf: [!ref Shelf , {type: 'null'}]}
  stages: [{downgrade: {to: '3.0', profile: codegen}}]
  expect: {at: {/components/schemas/Spare/type: object, /components/schemas/Spare/nullable: true}}

- name: codegen puts nullable on a discriminated union itself, not on an allOf around it
  schemas:
    Bowl: {type: object, required: [kind], properties: {kind: {const: bowl}}}
    Mug: {type: object, required: [kind], properties: {kind: {const: mug}}}
    Ware: {anyOf: [{oneOf: [!ref Bowl , !ref Mug ], discriminator: {propertyName: kind}}, {type: 'null'}]}
  stages: [{downgrade: {to: '3.0', profile: codegen}}]
  expect: {at: {/components/schemas/Ware/discriminator/propertyName: kind, /components/schemas/Ware/nullable: true}, missing: [/components/schemas/Ware/allOf]}

- name: a map keyed by an enum keeps the type of its values on each name
  schemas: {Hours: {type: object, additionalProperties: {type: integer}, propertyNames: {enum: [gas, wood]}}}
  stages: [{downgrade: '3.0'}]
  expect: {at: {/components/schemas/Hours/properties/gas: {type: integer}, /components/schemas/Hours/additionalProperties: false}, missing: [/components/schemas/Hours/allOf], accepts: {Hours: [{gas: 1}]}, rejects: {Hours: [{oil: 1}, {gas: long}]}}

- name: a default of the wrong type does not reach 3.0
  schemas: {Glaze: {type: string, default: []}, Vent: {type: object, default: null}}
  stages: [{downgrade: '3.0'}]
  expect: {missing: [/components/schemas/Glaze/default, /components/schemas/Vent/default], says: [default]}

- name: servers, bodies and schemas go down to Swagger 2.0
  doc:
    servers: [{url: 'https://kilns.example/v1'}]
    paths: {/kilns: {post: {parameters: [{name: cones, in: query, schema: {type: array, items: {type: integer}}}], requestBody: !takes Kiln , responses: !returns Kiln }}}
  schemas: {Kiln: {type: object, properties: {note: {type: [string, 'null']}}}}
  stages: [{downgrade: '2.0'}]
  expect: {at: {/swagger: '2.0', /host: kilns.example, /basePath: /v1, /definitions/Kiln/properties/note: {type: string, x-nullable: true}}, has: ['in: body', 'collectionFormat: multi']}

- name: a union that 2.0 cannot say gets wider, with a warning
  schemas: {Id: {oneOf: [{type: string}, {type: integer}]}}
  stages: [{downgrade: '2.0'}]
  expect: {missing: [/definitions/Id/type], says: [oneOf]}

- name: a bearer token is still asked for in 2.0
  doc: {security: [{token: []}], components: {securitySchemes: {token: {type: http, scheme: bearer}}}}
  stages: [{downgrade: '2.0'}]
  expect: {at: {/security: [{token: []}], /securityDefinitions/token/name: Authorization}}

- name: downgrade has a pointer in an extension follow its schema
  openapi: 3.0.3
  doc: {paths: {/kilns: {get: {x-ms-odata: '#/components/schemas/Filter/properties/litres', responses: !ok }}}}
  schemas: {Filter: {properties: {litres: {type: integer}}}}
  stages: [{downgrade: '2.0'}]
  expect: {at: {/paths/~1kilns/get/x-ms-odata: '#/definitions/Filter/properties/litres'}}
