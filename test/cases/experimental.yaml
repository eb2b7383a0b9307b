- name: experimental items are stripped, in each spelling
  doc: &experimental
    paths:
      /kilns:
        get: {parameters: [{name: turbo, in: query, schema: {}, experimental: true}], responses: !returns Kiln }
        put: {operationId: tuneKiln, experimental: true, responses: !ok }
        patch: {operationId: nudgeKiln, x-stability-level: beta, responses: !ok }
  schemas: &kiln {Kiln: {properties: {experimental: {type: boolean}, aura: {type: string, x-experimental: true}}}}
  stages: [{experimental: strip}]
  expect: {lacks: [turbo, tuneKiln, nudgeKiln, aura], at: {/components/schemas/Kiln/properties: {experimental: {type: boolean}}}}

- name: one is promoted and the rest stripped
  doc: *experimental
  schemas: *kiln
  stages: [{experimental: {action: promote, only: [tuneKiln]}}, {experimental: strip}]
  expect: {at: {/paths/~1kilns/put: {operationId: tuneKiln, responses: !ok }}, lacks: [turbo, nudgeKiln]}

- name: annotating makes the marker legal OpenAPI
  doc: *experimental
  schemas: *kiln
  stages: [{experimental: annotate}]
  expect: {at: {/paths/~1kilns/put/x-experimental: true, /components/schemas/Kiln/properties/experimental: {type: boolean}}, has: [Experimental]}

- name: a required parameter cannot be experimental
  doc: {paths: {/kilns: {get: {parameters: [{name: turbo, in: query, required: true, schema: {}, experimental: true}], responses: !ok }}}}
  stages: [{experimental: check}]
  expect: {exit: 1, says: [turbo]}
