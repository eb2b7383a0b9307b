# The pipeline file and the flags of a run.

- name: two overlay stages both run, in order
  stages:
    - overlay: {actions: [{target: $.info, update: {title: One, summary: First}}]}
    - overlay: {actions: [{target: $.info, update: {title: 'Two ${version}'}}]}
  args: [--var, version=2.1]
  expect: {at: {/info/title: Two 2.1, /info/summary: First}}

- name: a mistyped stage is refused with a suggestion
  stages: [{overlya: a.yaml}]
  expect: {exit: 2, says: ['pipeline.yaml:', overlay]}
