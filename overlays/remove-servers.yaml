overlay: 1.1.0
info:
  title: Remove all servers
  description: Tools then call the host that serves the description, as a mock or a gateway needs.
  version: 1.0.0
actions:
  - target: $.servers
    remove: true
  - target: $.paths.*.servers
    remove: true
  - target: $.paths.*.*.servers
    remove: true
