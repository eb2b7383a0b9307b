overlay: 1.1.0
info: { title: Wording for the docs site, version: 1.0.0 }
actions:
  - target: $.info
    update:
      title: Kilns
      description: |
        Book and watch the kilns of a pottery studio.
        All times are UTC.
  - target: $.paths['/kilns'].get
    update: { summary: List the studio's kilns }
  - target: $.paths[?@.get.deprecated == true]
    remove: true
