- name: replace works on prose, and leaves names and data alone
  schemas: {Kiln: {description: 'See %DOCS%/kilns, %DOCS%/cones', properties: {description: {type: string, default: '%DOCS%'}}}}
  stages: [{replace: [{from: '%DOCS%', to: 'https://docs.example/$1'}]}]
  expect: {at: {/components/schemas/Kiln/description: 'See https://docs.example/$1/kilns, https://docs.example/$1/cones', /components/schemas/Kiln/properties/description/default: '%DOCS%'}}

- name: replace takes a pattern and a place
  doc: {paths: {/kilns: {get: {description: '<?php stays', x-codeSamples: [{source: '<?php list(2);'}], responses: !ok }}}}
  stages: [{replace: {at: "$..['x-codeSamples']", rules: [{pattern: '^<\?php (\w+)', to: 'kilns_$1'}]}}]
  expect: {at: {/paths/~1kilns/get/x-codeSamples/0/source: 'kilns_list(2);', /paths/~1kilns/get/description: '<?php stays'}}

- name: a rule that fits nothing is reported
  stages: [{replace: [{from: '%DOSC%', to: here}]}]
  args: [--strict]
  expect: {exit: 1, says: ['%DOSC%']}
