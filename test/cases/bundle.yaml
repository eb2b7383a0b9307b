# Bundling the files that a description refers to, which comes before every stage.

- name: a cycle across files is kept as a cycle
  schemas: {Kiln: {$ref: models/kiln.yaml}}
  files:
    models/kiln.yaml: {type: object, properties: {shelf: {$ref: shelf.yaml}}}
    models/shelf.yaml: {type: object, required: [level], properties: {kiln: {$ref: kiln.yaml}}}
  expect: {accepts: {Kiln: [{shelf: {level: 1, kiln: {}}}]}, rejects: {Kiln: [{shelf: {level: 1, kiln: {shelf: {}}}}]}}

- name: two files of one name both survive
  schemas: {Pair: {properties: {a: {$ref: a/id.yaml}, b: {$ref: b/id.yaml}}}}
  files: {a/id.yaml: {type: string}, b/id.yaml: {type: integer}}
  expect: {accepts: {Pair: [{a: x, b: 1}]}, rejects: {Pair: [{a: 1}, {b: x}]}}

- name: a discriminator mapping follows its files
  schemas: {Burner: {oneOf: [{$ref: gas.yaml}], discriminator: {propertyName: fuel, mapping: {gas: ./gas.yaml}}}}
  files: {gas.yaml: {type: object, required: [fuel]}}
  expect: {lacks: [gas.yaml]}

- name: operations and descriptions kept in other files are inlined
  openapi: 3.0.3
  doc: {tags: [{name: a, description: {$ref: 'words.yaml#/intro'}}], paths: {/kilns: {get: {$ref: list.yaml}}}}
  files: {words.yaml: {intro: Start here}, list.yaml: {operationId: listKilns, responses: !ok }}
  expect: {at: {/tags/0/description: Start here, /paths/~1kilns/get/operationId: listKilns}}

- name: a $ref inside example data is data
  schemas: {Link: {type: object, example: {self: {$ref: 'not/a/file.json'}}}}
  expect: {at: {/components/schemas/Link/example/self/$ref: not/a/file.json}}

- name: a missing file is named where it was asked for
  schemas: {Kiln: {$ref: models/kiln.yaml}}
  expect: {exit: 1, says: ['openapi.yaml:', models/kiln.yaml]}

- name: unbundled references are rebased
  schemas: {Kiln: {$ref: models/kiln.yaml}}
  files: {models/kiln.yaml: {type: object}}
  pipeline: {bundle: false}
  expect: {external: true, at: {/components/schemas/Kiln/$ref: ../models/kiln.yaml}}

- name: a discriminator keeps its values when bundling renames a branch
  schemas: {Gas: {type: string}, Burner: {$ref: lib.yaml#/components/schemas/Burner}}
  files:
    lib.yaml: {components: {schemas: {Burner: {oneOf: [!ref Gas ], discriminator: {propertyName: kind, mapping: {gas: Gas}}}, Gas: {type: object, required: [kind]}}}}
  expect: {matches: 'gas: \S*lib_Gas'}

- name: the subtypes of a discriminated parent in another file come along
  schemas: {Burner: {$ref: lib.yaml#/components/schemas/Burner}}
  files:
    lib.yaml: {components: {schemas: {Burner: {type: object, required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind, mapping: {gas: Gas}}}, Gas: {allOf: [!ref Burner ], properties: {pressure: {type: integer}}}}}}
  expect: {has: [pressure]}

- name: a mapping value that names a component is no file
  schemas:
    Recipe: {oneOf: [!ref Recipe.Json ], discriminator: {propertyName: form, mapping: {json: Recipe.Json}}}
    Recipe.Json: {type: object}
  expect: {exit: 0}

- name: a relative externalValue still finds its file
  doc: {components: {examples: {Curve: {$ref: examples/curve.yaml}}}}
  files: {examples/curve.yaml: {externalValue: curve.xml}, examples/curve.xml: <curve/>}
  output: out.yaml
  expect: {matches: examples/curve.xml|<curve/>}

- name: a part of a description of another version keeps its meaning
  schemas: {Heat: {$ref: lib.yaml#/components/schemas/Heat}}
  files:
    lib.yaml: {openapi: 3.0.3, info: {title: Lib, version: '1'}, paths: {}, components: {schemas: {Heat: {type: number, nullable: true}}}}
  expect: {lacks: [nullable], accepts: {Heat: [null]}}

- name: a security scheme that lives in another file comes along
  openapi: 3.2.0
  doc: {paths: {/kilns: {get: {security: [{./lib.yaml#/components/securitySchemes/Key: []}], responses: !ok }}}}
  files: {lib.yaml: {components: {securitySchemes: {Key: {type: apiKey, in: header, name: X-Studio-Key}}}}}
  expect: {has: [X-Studio-Key], lacks: [lib.yaml]}

- name: a schema reference to a web page is an error
  schemas: {Cone: {$ref: cone.yaml}}
  files:
    cone.yaml: |
      <html><body>Sign in to the studio</body></html>
  expect: {exit: 1}

- name: a reference deep in an example to a file that exists is not left dangling in silence
  doc:
    paths: {/firings: {get: {responses: {'200': {description: Found, content: {application/json: {examples: {some: {value: {firings: [{$ref: samples/firing.yaml}]}}}}}}}}}}
  files: {samples/firing.yaml: {kind: bisque}}
  expect: {external: true, says: [samples/firing.yaml]}

- name: a response in a file named for its status is named for that file
  doc: {paths: {/kilns: {get: {responses: {'404': {$ref: responses/404.yaml}}}}}}
  files: {responses/404.yaml: {description: No such kiln}}
  expect: {matches: '#/components/responses/[\w.-]*404'}

- name: an overlay can supply the component that another file expects of the root
  schemas: {Burner: {$ref: burner.yaml}}
  files:
    burner.yaml: {oneOf: [{$ref: gas.yaml}], discriminator: {propertyName: fuel, mapping: {gas: '#/components/schemas/Gas'}}}
    gas.yaml: {type: object, required: [fuel]}
  actions: [{target: $.components.schemas, update: {Gas: {$ref: gas.yaml}}}]
  expect: {lacks: [gas.yaml]}

- name: bundled components are named by a template
  doc: {paths: {/kilns: {get: {responses: {'200': {description: Found, content: {application/json: {schema: {$ref: 'types/heat.yaml#/Range'}}}}}}}}}
  files: {types/heat.yaml: {Range: {type: number}}}
  pipeline: {bundle: {names: '{file}___{name}'}}
  expect: {at: {/components/schemas/heat___Range: {type: number}}}

- name: file references deep in an example are inlined on request
  schemas: {Log: {examples: [{firings: [{$ref: samples/firing.yaml}]}]}}
  files: {samples/firing.yaml: {kind: bisque}}
  pipeline: {bundle: {examples: true}}
  expect: {at: {/components/schemas/Log/examples: [{firings: [{kind: bisque}]}]}}
