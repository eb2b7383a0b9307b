- name: prune keeps what is reachable, in every way there is
  doc:
    security: [{shopKey: []}]
    paths: {/glazes: {get: {responses: !returns Glaze }}}
    components: {securitySchemes: {shopKey: {type: http, scheme: basic}, oldKey: {type: http, scheme: basic}}}
  schemas:
    Glaze: {properties: {heat: {$ref: '#/components/schemas/Units/properties/celsius'}}, discriminator: {propertyName: kind}}
    Units: {properties: {celsius: {type: number}}}
    Matt: {allOf: [!ref Glaze ]}
    Satin: {allOf: [!ref Matt ]}
    Chain: {properties: {next: !ref Chain }}
  stages: [prune]
  expect: {has: [Units, Matt, Satin, shopKey], lacks: [Chain, oldKey]}

- name: prune keeps the subtypes of a Swagger 2.0 discriminator
  openapi: '2.0'
  doc:
    paths: {/kilns: {get: {responses: {'200': {description: Found, schema: {$ref: '#/definitions/Kiln'}}}}}}
    definitions: {Kiln: {type: object, discriminator: fuel, required: [fuel], properties: {fuel: {type: string}}}, GasKiln: {allOf: [{$ref: '#/definitions/Kiln'}]}}
  stages: [prune]
  expect: {has: [GasKiln]}

- name: a security scheme named by a URI under $self is in use
  openapi: 3.2.0
  doc:
    $self: https://kilns.example/openapi
    security: [{https://kilns.example/openapi#/components/securitySchemes/potter: []}]
    components: {securitySchemes: {potter: {type: http, scheme: basic}}}
  stages: [prune]
  expect: {has: ['scheme: basic']}

- name: prune keeps a schema that a pointer inside an example names
  openapi: 3.0.3
  doc: {paths: {/kilns: {get: {responses: {'200': {description: Found, content: {application/json: {schema: {type: object}, example: {first: {$ref: '#/components/schemas/Shelf/example'}}}}}}}}}}
  schemas: {Shelf: {type: object, example: {height: 12}}}
  stages: [prune]
  expect: {has: ['height']}

- name: prune keeps a definition that x-ms-odata names
  text: |
    swagger: '2.0'
    info: {title: Kilns, version: '1'}
    paths: {/kilns: {get: {x-ms-odata: '#/definitions/KilnFilter', responses: {'200': {description: Found}}}}}
    definitions: {KilnFilter: {properties: {litres: {type: integer}}}}
  stages: [prune]
  expect: {has: ['litres']}

- name: rename and prune agree on a pointer in an extension of a component
  openapi: 3.0.3
  doc: {paths: {/kilns: {get: {responses: !returns Kiln}}}}
  schemas: {Kiln: {type: object, x-filter: '#/components/schemas/Filter'}, Filter: {description: by litres}}
  stages: [{rename: {components: [{from: Filter, to: Query}]}}, prune]
  expect: {has: ['by litres', '#/components/schemas/Query']}
