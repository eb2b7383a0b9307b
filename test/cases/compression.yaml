- name: compression becomes headers, and a path may opt out
  doc:
    compression: {consumes: [gzip], produces: [gzip, br]}
    paths:
      /kilns: {post: {requestBody: !takes Kiln , responses: !returns Kiln }}
      /raw: {compression: {consumes: [], produces: []}, get: {responses: !returns Kiln }}
  schemas: {Kiln: {type: object}}
  stages: [compression]
  expect: {has: [Accept-Encoding, Content-Encoding, br], missing: [/compression, /paths/~1raw/get/parameters, /paths/~1raw/get/responses/200/headers]}

- name: a path with a setting of its own gets a copy of its shared path item, and the component is removed
  doc:
    paths: {/kilns: {$ref: '#/components/pathItems/Kilns', x-compression: {produces: [gzip]}}}
    components: {pathItems: {Kilns: {get: {responses: !returns Kiln }}}}
  schemas: {Kiln: {description: a kiln}}
  stages: [compression]
  expect: {missing: [/components/pathItems/Kilns], has: [a kiln, Accept-Encoding]}

- name: a shared path item is kept for a path without a setting of its own
  doc:
    paths: {/kilns: {$ref: '#/components/pathItems/Kilns', x-compression: {produces: [gzip]}}, /ovens: {$ref: '#/components/pathItems/Kilns'}}
    components: {pathItems: {Kilns: {get: {responses: !ok }}}}
  stages: [compression]
  expect: {at: {/paths/~1ovens: {$ref: '#/components/pathItems/Kilns'}}, missing: [/components/pathItems/Kilns/get/parameters]}
