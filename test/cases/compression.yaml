- name: compression becomes headers, and a path may opt out
  doc:
    compression: {consumes: [gzip], produces: [gzip, br]}
    paths:
      /kilns: {post: {requestBody: !takes Kiln , responses: !returns Kiln }}
      /raw: {compression: {consumes: [], produces: []}, get: {responses: !returns Kiln }}
  schemas: {Kiln: {type: object}}
  stages: [compression]
  expect: {has: [Accept-Encoding, Content-Encoding, br], missing: [/compression, /paths/~1raw/get/parameters, /paths/~1raw/get/responses/200/headers]}
