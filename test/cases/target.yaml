- name: AWS gets plain model names and no examples, and a value that may be null is not refused
  openapi: 3.0.3
  doc: {paths: {/kilns: {post: {requestBody: !takes Kiln_Input , responses: !ok }}}}
  schemas: {Kiln_Input: {type: object, example: {example: a}, properties: {example: {type: string}, note: {type: string, nullable: true}}}}
  stages: [{target: aws-rest}]
  expect: {lacks: [Kiln_Input, 'nullable:'], missing: [/components/schemas/KilnInput/example], accepts: {KilnInput: [{note: null}]}, rejects: {KilnInput: [{example: 1}]}}

- name: a target says which stage must come first
  stages: [{target: power-platform}]
  expect: {exit: 1, says: [downgrade]}
