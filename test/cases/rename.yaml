- name: a renamed path takes its references along, and the first rule that fits wins
  doc:
    paths:
      /ping: {get: {responses: {'204': {description: Done, links: {next: {operationRef: '#/paths/~1kilns/get'}}}}}}
      /kilns: {get: {responses: !ok }}
  stages: [{rename: {paths: [{from: /ping, to: /ping}, {pattern: '^/', to: /v2/}]}}]
  expect: {at: {/paths/~1ping/get/responses/204/links/next/operationRef: '#/paths/~1v2~1kilns/get'}, missing: [/paths/~1kilns]}

- name: a renamed variant is still picked by its old value
  schemas: {Burner: {oneOf: [!ref GasDto ], discriminator: {propertyName: kind}}, GasDto: {type: object, required: [kind]}}
  stages: [{rename: {components: [{pattern: 'Dto$', to: ''}]}}]
  expect: {at: {/components/schemas/Burner/discriminator/mapping: {GasDto: '#/components/schemas/Gas'}}}

- name: renaming two things to one name is an error
  schemas: {Kiln: {type: object}, KilnDto: {type: string}}
  stages: [{rename: {components: [{from: KilnDto, to: Kiln}]}}]
  expect: {exit: 1, says: [KilnDto]}
