- name: a removed operation needs a major version
  baseline: &two {doc: {paths: {/kilns: {get: {responses: !ok }, put: {responses: !ok }}}}}
  doc: {info: {title: Kilns, version: 1.1.0, compatibilityStrategy: semver}, paths: &one {/kilns: {get: {responses: !ok }}}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: [/kilns, 2.0.0]}

- name: a removed operation passes with a major version
  baseline: *two
  doc: {info: {title: Kilns, compatibility: {strategy: semver, version: 2.0.0}}, paths: *one }
  stages: [{compatibility: baseline.yaml}]
  expect: {at: {/info/version: 2.0.0, /info/x-compatibility/strategy: semver}}

- name: an experimental operation may be removed at any time
  baseline: {doc: {paths: {/kilns: {get: {responses: !ok }, put: {x-experimental: true, responses: !ok }}}}}
  doc: {info: {title: Kilns, version: 1.1.0}, paths: *one }
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: a new value in a closed response enum breaks clients
  baseline: {doc: {paths: &returns {/kilns: {get: {responses: !returns Fuel }}}}, schemas: {Fuel: {type: string, enum: [gas]}}}
  doc: {info: {title: Kilns, version: 1.1.0}, paths: *returns }
  schemas: {Fuel: {type: string, enum: [gas, wood]}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: [wood]}

- name: a new value in an extensible response enum breaks no client
  baseline: {doc: {paths: *returns }, schemas: {Fuel: {type: string, x-extensible-enum: [gas]}}}
  doc: {info: {title: Kilns, version: 1.1.0}, paths: *returns }
  schemas: {Fuel: {type: string, x-extensible-enum: [gas, wood]}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: under the migration strategy only deprecated things may be removed
  baseline: *two
  doc: {info: {title: Kilns, version: 9.0.0, x-compatibility: {strategy: migration}}, paths: *one }
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: [deprecated]}

- name: a break in a subtype that only its discriminated parent leads to is a break
  baseline:
    doc: {paths: {/kilns: {post: {requestBody: !takes Burner , responses: !ok }}}}
    schemas: {Burner: {type: object, required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind, mapping: {gas: '#/components/schemas/Gas'}}}, Gas: {allOf: [!ref Burner , {properties: {pressure: {type: integer}}}]}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {post: {requestBody: !takes Burner , responses: !ok }}}
  schemas:
    Burner: {type: object, required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind, mapping: {gas: '#/components/schemas/Gas'}}}
    Gas: {allOf: [!ref Burner , {required: [pressure], properties: {pressure: {type: integer}}}]}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: [pressure]}

- name: a discriminator value that changes its meaning is noticed
  baseline:
    doc: {paths: {/kilns: {post: {requestBody: !takes Burner , responses: !ok }}}}
    schemas: {Burner: {oneOf: [!ref Gas , !ref Wood ], discriminator: {propertyName: kind, mapping: {a: '#/components/schemas/Gas', b: '#/components/schemas/Wood'}}}, Gas: {required: [kind, pressure]}, Wood: {required: [kind, cords]}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {post: {requestBody: !takes Burner , responses: !ok }}}
  schemas:
    Burner: {oneOf: [!ref Gas , !ref Wood ], discriminator: {propertyName: kind, mapping: {propane: '#/components/schemas/Gas', b: '#/components/schemas/Wood'}}}
    Gas: {required: [kind, pressure]}
    Wood: {required: [kind, cords]}
  stages: [{compatibility: baseline.yaml}]
  args: [--strict]
  expect: {exit: 1}

- name: a header of Swagger 2.0 that changes is noticed
  baseline: {openapi: '2.0', doc: {paths: {/kilns: {get: {parameters: [], responses: !ok }}}}}
  openapi: '2.0'
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {get: {parameters: [{in: header, name: Authorization, required: true, type: string}], responses: !ok }}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: [Authorization]}

- name: an address that clients call and that is removed is noticed
  baseline:
    doc: {servers: [{url: 'https://kilns.example/{release}', variables: {release: {default: v1, enum: [v1, v2]}}}], paths: {/kilns: {get: {parameters: [], responses: !ok }}}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    servers: [{url: 'https://kilns.example/{release}', variables: {release: {default: v2, enum: [v2]}}}]
    paths: {/kilns: {get: {parameters: [], responses: !ok }}}
  stages: [{compatibility: baseline.yaml}]
  args: [--strict]
  expect: {exit: 1}

- name: a change in the content of a string is noticed
  baseline:
    doc: {paths: {/kilns: {get: {responses: !returns Event }}}}
    schemas: {Event: {properties: {data: {type: string, contentMediaType: application/json, contentSchema: !ref Reading }}}, Reading: {required: [celsius], properties: {celsius: {type: number}}}}
  doc: {info: {title: Kilns, version: 1.1.0}, paths: {/kilns: {get: {responses: !returns Event }}}}
  schemas:
    Event: {properties: {data: {type: string, contentMediaType: application/json, contentSchema: !ref Reading }}}
    Reading: {properties: {kelvin: {type: number}}}
  stages: [{compatibility: baseline.yaml}]
  args: [--strict]
  expect: {exit: 1}

- name: query parameters that are the same on the wire are no break
  baseline:
    doc: {paths: {/kilns: {get: {parameters: [{in: query, name: size, schema: {type: integer}}], responses: !ok }}}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {get: {parameters: [{in: query, name: paging, schema: {type: object, properties: {size: {type: integer}}}}], responses: !ok }}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: a keyword that refuses nothing new is no break
  baseline:
    doc: {paths: {/kilns: {get: {responses: !returns Fuel }}}}
    schemas: {Fuel: {type: string, maxLength: 10}}
  doc: {info: {title: Kilns, version: 1.1.0}, paths: {/kilns: {get: {responses: !returns Fuel }}}}
  schemas: {Fuel: {type: string, enum: [gas, wood]}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: a finer decimal multipleOf is wider
  baseline:
    doc: {paths: {/kilns: {post: {requestBody: !takes Rate , responses: !ok }}}}
    schemas: {Rate: {type: number, multipleOf: 0.3}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {post: {requestBody: !takes Rate , responses: !ok }}}
  schemas: {Rate: {type: number, multipleOf: 0.1}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: an object and the discriminated union of the same data are no break
  baseline:
    doc: {paths: {/kilns: {post: {requestBody: !takes Load , responses: !ok }}}}
    schemas: {Load: {type: object, required: [kind], properties: {kind: {enum: [bisque, glaze]}}}}
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {post: {requestBody: !takes Load , responses: !ok }}}
  schemas:
    Load: {oneOf: [{type: object, required: [kind], properties: {kind: {const: bisque}}}, {type: object, required: [kind], properties: {kind: {const: glaze}}}]}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}

- name: nullable beside allOf is read alike whatever the version of the other release
  baseline:
    openapi: 3.0.3
    doc: {paths: {/kilns: {post: {requestBody: !takes Kiln , responses: !ok }}}}
    schemas: {Kiln: {properties: {shelf: {nullable: true, allOf: [!ref Shelf ]}}}, Shelf: {type: object}}
  openapi: 3.1.0
  doc:
    info: {title: Kilns, version: 1.1.0}
    paths: {/kilns: {post: {requestBody: !takes Kiln , responses: !ok }}}
  schemas: {Kiln: {properties: {shelf: !ref Shelf }}, Shelf: {type: object}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 1, says: ['null']}

- name: a null that is written another way is no change
  baseline:
    openapi: 3.0.3
    doc: {paths: {/kilns: {get: {responses: !returns Kiln }}}}
    schemas: {Kiln: {properties: {lid: {type: boolean, nullable: true, enum: [null]}}}}
  openapi: 3.0.3
  doc: {paths: {/kilns: {get: {responses: !returns Kiln }}}}
  schemas: {Kiln: {properties: {lid: {type: object, nullable: true, enum: [null]}}}}
  stages: [{compatibility: baseline.yaml}]
  expect: {exit: 0}
