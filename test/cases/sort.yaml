- name: sort moves whole entries with their comments, and leaves properties as they are
  text: "openapi: 3.1.0\ninfo: {title: Kilns, version: '1'}\ncomponents:\n  schemas:\n    # counted from the top\n    Shelf: {type: integer}\n    Kiln:\n      properties: {name: {}, id: {}} # as on the form\n"
  stages: [sort]
  expect: {text: "openapi: 3.1.0\ninfo: {title: Kilns, version: '1'}\ncomponents:\n  schemas:\n    Kiln:\n      properties: {name: {}, id: {}} # as on the form\n    # counted from the top\n    Shelf: {type: integer}\n"}

- name: sort has a pointer in an extension follow its tag
  doc: {tags: [{name: kilns, description: Hot}, {name: glazes}], x-first: '#/tags/0/description'}
  stages: [sort]
  expect: {at: {/x-first: '#/tags/1/description'}}
