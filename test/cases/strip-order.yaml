# `strip` before or after another stage.

- name: a pointer into a shared response follows the component in an upgrade
  openapi: '2.0'
  doc:
    produces: [application/json]
    responses: {Code: {description: Found, schema: {type: string}}}
    paths: {/audit: {get: {x-internal: true, produces: [text/csv], responses: {'200': {$ref: '#/responses/Code'}}}}, /kilns: {get: {responses: {'200': {description: Found, schema: {properties: {shelfCode: {$ref: '#/responses/Code/schema'}}}}}}}}
  stages: [{upgrade: '3.0'}, {strip: x-internal}]
  expect: {has: [shelfCode]}

- name: hiding a part of a condition after it was written for 3.0 refuses no right data
  schemas:
    Kiln:
      type: object
      properties: {fuel: {type: string}, bar: {type: number}}
      if: {properties: {fuel: {const: gas}}, required: [fuel]}
      then: {required: [bar]}
      else: {x-internal: true, properties: {tariffCode: {type: string}}}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [tariffCode], accepts: {Kiln: [{fuel: wood}, {}, {fuel: gas, bar: 2}]}, orStops: /order}

- name: hiding one place of an array after a downgrade refuses no right data
  schemas:
    Reading: {type: array, minItems: 3, items: false, prefixItems: [{type: string}, {type: integer, title: rawSensor, x-internal: true}, {type: boolean}]}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [rawSensor], accepts: {Reading: [[top, 812, true]]}, orStops: /order}

- name: a rule between visible properties outlives a hidden one in the same rule, after a downgrade too
  schemas:
    Firing:
      type: object
      properties: {glaze: {type: string}, cone: {type: integer}, costCentre: {type: string, x-internal: true}}
      dependentRequired: {glaze: [cone, costCentre]}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [costCentre], accepts: {Firing: [{glaze: ash, cone: 6}]}, rejects: {Firing: [{glaze: ash}]}, orStops: /order}

- name: what a condition asks only of a hidden value is removed with it, after a downgrade too
  schemas:
    Kiln:
      type: object
      required: [fuel]
      properties: {fuel: {oneOf: [{const: gas}, {const: wood}, {const: plasma, x-internal: true}]}}
      if: {properties: {fuel: {const: plasma}}}
      then: {properties: {arcVoltage: {type: integer}}, required: [arcVoltage]}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [plasma, arcVoltage], accepts: {Kiln: [{fuel: gas}]}, orStops: /order}

- name: a hidden name that a downgrade copied into properties is removed too
  schemas:
    Fuel: {type: string, enum: [gas, plasmaArc], x-ms-enum: {name: Fuel, modelAsString: false, values: [{value: gas}, {value: plasmaArc, x-internal: true}]}}
    HoursByFuel: {type: object, propertyNames: !ref Fuel , additionalProperties: {type: integer}}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [plasmaArc], accepts: {HoursByFuel: [{gas: 3}]}, orStops: /order}

- name: a definition inside a hidden schema is still hidden when a downgrade moves it out
  schemas:
    Ledger: {x-internal: true, type: object, $defs: {Takings: {type: object, properties: {netMargin: {type: number}}}}}
    Kiln: {type: object, properties: {id: {type: string}, takings: {$ref: '#/components/schemas/Ledger/$defs/Takings'}}}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [netMargin], orStops: /order}

- name: the host of a hidden server is in no URL that Swagger 2.0 made whole
  openapi: 3.0.3
  doc:
    servers: [{url: 'https://staging.backroom.example', x-internal: true}, {url: 'https://kilns.example', x-region: north}]
    paths: {/kilns: {get: {security: [{potter: []}], responses: !ok }}}
    components: {securitySchemes: {potter: {type: oauth2, flows: {password: {tokenUrl: /sign-in, scopes: {}}}}}}
  stages: [{downgrade: '2.0'}, {strip: x-internal}]
  expect: {lacks: [backroom], orStops: /order}

- name: a hidden media type is still hidden on the way down to Swagger 2.0 and up again
  openapi: 3.0.3
  doc: {paths: {/kilns: {get: {responses: {'200': {description: Found, content: {application/json: {schema: !ref Kiln }, application/x-kiln-dump: {x-internal: true, schema: !ref Kiln }}}}}}}}
  schemas: {Kiln: {type: object}}
  stages: [{downgrade: '2.0'}, {upgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [kiln-dump], orStops: /order}

- name: what only a hidden operation used is removed, though an earlier stage dropped that operation
  doc:
    paths: {/kilns: {get: {responses: !ok }}}
    webhooks: {fraud: {post: {x-internal: true, requestBody: !takes FraudAlert , responses: !ok }}}
  schemas: {FraudAlert: {type: object, properties: {riskScore: {type: number}}}}
  stages: [{downgrade: {to: '3.0', webhooks: drop}}, {strip: x-internal}]
  expect: {lacks: [FraudAlert, riskScore]}

- name: a joined description that is hidden as a whole leaves nothing behind
  doc: {paths: {/kilns: {get: {responses: !ok }}}}
  files:
    fraud.yaml:
      openapi: 3.1.0
      info: {title: Fraud, version: '1', x-internal: true}
      tags: [{name: Runbook, description: Whom to wake at night.}]
      paths: {/suspects: {get: {responses: !ok }}}
      components:
        schemas: {SuspectFlagged: {type: object, properties: {riskScore: {type: number}}}}
        securitySchemes: {staff: {type: openIdConnect, openIdConnectUrl: 'https://sso.backroom.example'}}
  stages: [{join: fraud.yaml}, {strip: x-internal}]
  expect: {has: [/kilns], lacks: [suspects, SuspectFlagged, backroom, Runbook]}

- name: prose that names a hidden item is reported, though an earlier stage changed that name
  doc:
    paths:
      /kilns: {get: {description: Staff get a KilnLedgerDto instead., responses: !ok }}
      /ledger: {get: {x-internal: true, responses: !returns KilnLedgerDto }}
  schemas: {KilnLedgerDto: {type: object}}
  stages: [dereference, {strip: x-internal}]
  expect: {says: [strip/trace, KilnLedgerDto]}

- name: an operation that an allow-list would hide is reported if it comes in after the strip
  doc: {paths: {/kilns: {get: {x-audience: public, responses: !ok }}}}
  files: {staff.yaml: {openapi: 3.1.0, info: {title: Staff, version: '1'}, paths: {/wages: {get: {responses: !ok }}}}}
  stages: [{strip: {marker: x-audience, keep: [public], unmarked: drop}}, {join: staff.yaml}]
  expect: {says: [strip/returned, /wages]}

- name: a marker that a downgrade turned into an extension still hides its item
  openapi: 3.0.3
  doc:
    paths:
      /old: {get: {deprecated: true, responses: !ok }}
      /kilns: {get: {parameters: [{name: legacySort, in: query, deprecated: true, schema: {type: string}}], responses: !ok }}
  stages: [{downgrade: '2.0'}, {strip: deprecated}]
  expect: {lacks: [/old, legacySort], orStops: /order}

- name: a map of a hidden schema is removed after a target has rewritten its null
  openapi: 3.0.3
  schemas:
    Takings: {type: object, x-internal: true}
    Kiln: {type: object, properties: {id: {type: string}, takingsByMonth: {type: object, nullable: true, additionalProperties: !ref Takings }}}
  stages: [{target: aws-rest}, {strip: x-internal}]
  expect: {lacks: [takingsByMonth], orStops: /order}

- name: no visible component is named after a hidden operation
  openapi: 3.0.3
  doc:
    paths:
      /audit: {get: {operationId: auditWages, x-internal: true, responses: {'200': {description: Found, content: {application/json: {schema: {type: object, properties: {id: {type: string}}}}}}}}}
      /kilns: {get: {operationId: listKilns, responses: {'200': {description: Found, content: {application/json: {schema: {$ref: '#/paths/~1audit/get/responses/200/content/application~1json/schema'}}}}}}}
  stages: [{target: azure-apim}, {strip: x-internal}]
  expect: {lacks: [uditWages], orStops: /order}

- name: hiding after a downgrade still runs where the downgrade rewrote nothing that is hidden
  schemas:
    Kiln:
      type: object
      properties: {note: {type: [string, 'null']}, margin: {type: number, x-internal: true}, ramp: {type: array, prefixItems: [{type: integer}]}}
  stages: [{downgrade: '3.0'}, {strip: x-internal}]
  expect: {lacks: [margin], accepts: {Kiln: [{note: null, ramp: [1]}]}}
