overlay: 1.1.0
info:
  title: Mark deprecated operations as x-internal
  description: A later `strip` then removes them with their links, tags and components.
  version: 1.0.0
actions:
  - target: $['paths','webhooks'].*[?@.deprecated == true]
    update: { x-internal: true }
  - target: $['paths','webhooks'].*.additionalOperations[?@.deprecated == true]
    update: { x-internal: true }
