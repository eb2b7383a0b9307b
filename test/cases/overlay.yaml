- name: a filter needs no parentheses, and may nest
  doc: {paths: {/kilns: {get: {tags: [open], responses: !ok }, put: {tags: [open, staff], responses: !ok }}}}
  actions: [{target: "$.paths.*[?@.tags[?@ == 'staff']]", remove: true}]
  expect: {missing: [/paths/~1kilns/put], at: {/paths/~1kilns/get/tags: [open]}}

- name: several items leave one array
  doc: {tags: [{name: a, x-drop: true}, {name: b, x-drop: true}, {name: c}, {name: d, x-drop: true}]}
  actions: [{target: "$.tags[?@['x-drop'] == true]", remove: true}]
  expect: {at: {/tags: [{name: c}]}}

- name: a node that is selected twice is changed once
  doc: {tags: [{name: a}, {name: b}, {name: c}, {name: d}]}
  actions: [{target: "$.tags[3,0,1,0]", remove: true}]
  expect: {at: {/tags: [{name: c}]}}

- name: null is a value, in the document and in an update
  doc: {x-items: [null, {hide: true}, {hide: null}], x-limit: 5}
  actions: [{target: "$..[?(@.hide == true)]", remove: true}, {target: $, update: {x-limit: null}}]
  expect: {at: {/x-items: [null, {hide: null}], /x-limit: null}}

- name: remove false removes nothing
  actions: [{target: $.info, remove: false, update: {title: Ovens}}]
  expect: {at: {/info/title: Ovens}}

- name: arrays concatenate, objects merge
  schemas: {Glaze: {type: string, enum: [matte]}}
  actions: [{target: $.components.schemas, update: {Glaze: {enum: [gloss]}, Kiln: {required: [serial]}}}]
  expect: {at: {/components/schemas: {Glaze: {type: string, enum: [matte, gloss]}, Kiln: {required: [serial]}}}}

- name: each target gets its own copy, and no anchor is invented
  doc: {paths: {/a: {}, /b: {}}}
  actions: [{target: "$.paths.*", update: {servers: [{url: /v1}]}}, {target: "$.paths['/a'].servers[0]", update: {url: /v2}}]
  expect: {at: {/paths/~1a/servers/0/url: /v2, /paths/~1b/servers/0/url: /v1}, lacks: ['&', '*']}

- name: create, copy and remove make a rename
  doc: {paths: {/kilns: {get: {responses: !ok }}}}
  actions:
    - {target: $.paths, update: {/ovens: {}}}
    - {target: "$.paths['/ovens']", copy: "$.paths['/kilns']"}
    - {target: "$.paths['/kilns']", remove: true}
  expect: {at: {/paths: {/ovens: {get: {responses: !ok }}}}}

- name: a target that matches nothing is reported with the nearest name
  doc: {paths: {/kilns: {}}}
  actions: [{target: "$.paths['/kilnz']", update: {summary: Ovens}}]
  expect: {says: [overlay.yaml, /kilnz, /kilns], at: {/paths: {/kilns: {}}}}

- name: strict turns that warning into a failure
  actions: [{target: "$.paths['/kilnz']", remove: true}]
  args: [--strict]
  expect: {exit: 1}

- name: under 1.1 a string does not merge into an array
  schemas: {Glaze: {type: [string, 'null']}}
  actions: [{target: $.components.schemas.Glaze, update: {type: string}}]
  expect: {exit: 1, says: [overlay.yaml]}

- name: under 1.0 a string replaces an array
  overlay: 1.0.0
  schemas: {Glaze: {type: [string, 'null']}}
  actions: [{target: $.components.schemas.Glaze, update: {type: string}}]
  expect: {at: {/components/schemas/Glaze/type: string}}

- name: under 1.0 an empty key does not wipe a section
  overlay: 1.0.0
  schemas: {Glaze: {type: string}}
  actions: [{target: $, update: {info: {title: Ovens}, components: null}}]
  expect: {at: {/components/schemas/Glaze/type: string, /info/title: Ovens}}

- name: under 1.0 a string target is replaced too
  overlay: 1.0.0
  actions: [{target: $.info.title, update: Ovens}]
  expect: {at: {/info/title: Ovens}}

- name: names that other tools take unquoted still work, with a warning
  overlay: 1.0.0
  doc: {x-logo: a.png, paths: {'/kilns/{id}': {get: {responses: {'404': {description: Gone}}}}}}
  actions:
    - {target: $.x-logo, remove: true}
    - {target: '$.paths./kilns/{id}.get.responses.404', update: {description: Missing}}
  expect: {missing: [/x-logo], at: {'/paths/~1kilns~1{id}/get/responses/404/description': Missing}, says: ["['x-logo']"]}

- name: a script expression is refused with the way out
  actions: [{target: "$.paths[?(@property === '/kilns')]", remove: true}]
  expect: {exit: 1, says: [jsonpath-plus]}

- name: the jsonpath-plus dialect runs it
  doc: {paths: {/kilns: {}, /pots: {}}}
  stages: [{overlay: {dialect: jsonpath-plus, actions: [{target: "$.paths[?(@property === '/kilns')]", remove: true}]}}]
  expect: {at: {/paths: {/pots: {}}}}

- name: a key called __proto__ is data
  files: {proto.json: '{"overlay":"1.1.0","info":{"title":"t","version":"1"},"actions":[{"target":"$.components.schemas.Kiln.properties","update":{"__proto__":{"type":"string"}}}]}'}
  schemas: {Kiln: {properties: {id: {type: string}}}}
  stages: [{overlay: proto.json}]
  expect: {at: {/components/schemas/Kiln/properties/__proto__/type: string}}

- name: a backslash before a name in a dotted target escapes it
  schemas: {Glaze: {type: object, properties: {'@kind': {type: string}, colour: {type: string}}}}
  overlay: 1.0.0
  actions: [{target: $..\@kind, remove: true}]
  expect: {missing: [/components/schemas/Glaze/properties/@kind], has: [colour]}

- name: an Overlay 1.2 action is used again for several targets
  doc: {paths: {/kilns: {get: {responses: !ok }}, /rents: {get: {responses: !ok }}, /audit: {get: {responses: !ok }}}}
  files:
    reuse.yaml:
      overlay: 1.2.0
      info: {title: Reuse, version: '1'}
      components: {actions: {take/out: {fields: {remove: true}}}}
      actions: [{$ref: '#/components/actions/take~1out', target: "$.paths['/rents']"}, {$ref: '#/components/actions/take~1out', target: "$.paths['/audit']"}]
  stages: [{overlay: reuse.yaml}]
  args: [--strict]
  expect: {has: [/kilns], lacks: [/rents, /audit]}

- name: an action that a later Overlay version gives a meaning is not skipped
  files:
    next.yaml: {overlay: 1.9.0, info: {title: Next, version: '1'}, actions: [{target: $.info, redact: true}]}
  stages: [{overlay: next.yaml}]
  expect: {exit: 1, says: [redact]}
