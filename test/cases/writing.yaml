# Writing a file: text that no stage touched is kept byte for byte.

- name: an edit leaves every other line alone
  text: |
    # Kiln API
    openapi: "3.1.0"
    info:
        title: Kilns   # shown in the portal
        version: '1.0'

    tags:
    - {name: a,   description: b}
    paths: {}
  actions: [{target: $.info, update: {title: Ovens, summary: Hot}}]
  expect:
    text: |
      # Kiln API
      openapi: "3.1.0"
      info:
          title: Ovens   # shown in the portal
          version: '1.0'
          summary: Hot

      tags:
      - {name: a,   description: b}
      paths: {}

- name: numbers, dates and key order survive an edit
  text: &numbers |
    openapi: 3.1.0
    info: {title: Kilns, version: 1.0.0}
    paths:
      /kilns:
        get:
          responses:
            default: {description: Other}
            404: {description: Gone}
            200: {description: Found}
    components:
      schemas:
        Heat:
          maximum: 9223372036854775807
          default: 1.0
          x-since: 2021-03-04
  actions: [{target: $.components.schemas.Heat, update: {title: Heat}}, {target: "$.paths.*.get.responses", update: {'500': {description: Broken}}}]
  expect: {has: ['9223372036854775807', 'default: 1.0', 'x-since: 2021-03-04'], matches: 'Other.*Gone.*Found.*Broken'}

- name: numbers, dates and key order survive a change of format
  text: *numbers
  output: dist/out.json
  actions: [{target: $.info, update: {title: Ovens}}]
  expect: {has: ['9223372036854775807', '"default": 1.0', '"2021-03-04"'], matches: 'Other.*Gone.*Found'}

- name: new strings are quoted where an older YAML reader would misread them
  actions: [{target: $, update: {x-words: ['no', 'on', '1:30', '0o14', '2021-03-04']}}]
  expect: {matches: '["'']no["''].*["'']on["''].*["'']1:30["''].*["'']2021-03-04["'']'}

- name: editing one use of an anchor leaves the others alone
  text: |
    openapi: 3.1.0
    info: {title: Kilns, version: 1.0.0}
    paths: {}
    components:
      schemas:
        Base: &base {type: string, maxLength: 8}
        Same: *base
        Longer:
          <<: *base
          maxLength: 20
  actions: [{target: $.components.schemas.Base, update: {type: integer}}]
  expect:
    at: {/components/schemas: {Base: {type: integer, maxLength: 8}, Same: {type: string, maxLength: 8}, Longer: {type: string, maxLength: 20}}}

- name: CRLF is kept, on new lines too
  text: "openapi: 3.1.0\r\ninfo:\r\n  title: Kilns\r\n  version: 1.0.0\r\npaths: {}\r\n"
  actions: [{target: $.info, update: {summary: Hot}}]
  expect: {text: "openapi: 3.1.0\r\ninfo:\r\n  title: Kilns\r\n  version: 1.0.0\r\n  summary: Hot\r\npaths: {}\r\n"}
