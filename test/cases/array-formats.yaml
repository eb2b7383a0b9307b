- name: a set has unique items, a multiset and a sequence need not
  schemas: {S: {type: array, format: set}, M: {type: array, format: multiset}, Q: {type: array, format: sequence, uniqueItems: true}}
  stages: [array-formats]
  expect: {accepts: {S: [[1, 2]], M: [[1, 1]]}, rejects: {S: [[1, 1]], Q: [[1, 1]]}}

- name: a set that allows duplicates is a contradiction
  schemas: {S: {type: array, format: set, uniqueItems: false}}
  stages: [array-formats]
  expect: {exit: 1, says: ['openapi.yaml:', uniqueItems]}
