# Reading a file: encodings, and faults in its syntax.

- name: JSON with a byte-order mark and tabs
  input: openapi.json
  output: dist/out.json
  text: "\uFEFF{\n\t\"openapi\": \"3.1.0\",\n\t\"info\": {\n\t\t\"title\": \"Caf\\u00e9\",\n\t\t\"version\": \"1\"\n\t},\n\t\"paths\": {}\n}\n"
  actions: [{target: $.info, update: {summary: Hot}}]
  expect: {has: ["\t\t\"summary\": \"Hot\"", 'Caf\u00e9']}

- name: UTF-16 is read, and written as UTF-8
  encoding: utf16le
  text: "\uFEFFopenapi: 3.1.0\ninfo: {title: Café, version: '1'}\npaths: {}\n"
  actions: [{target: $.info, update: {summary: Hot}}]
  expect: {at: {/info/title: Café}}

- name: a duplicate key is named, with its line
  text: "openapi: 3.1.0\ninfo: {title: Kilns, version: '1'}\npaths:\n  /kilns: {}\n  /kilns: {}\n"
  expect: {exit: 1, says: ['openapi.yaml:5', /kilns]}

- name: a closing bracket left of its key is read
  text: |
    openapi: 3.1.0
    info: {title: Kilns, version: 1.0.0}
    paths: {}
    components:
      examples:
        cool:
          value: {
            "celsius": 20
        }
  expect: {at: {/components/examples/cool/value/celsius: 20}}
