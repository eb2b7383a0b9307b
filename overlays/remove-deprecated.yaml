overlay: 1.1.0
info:
  title: Remove deprecated operations
  version: 1.0.0
actions:
  - description: A path goes as a whole if all of its operations are deprecated.
    target: >-
      $['paths','webhooks'][?@[?@.deprecated == true] && !@.additionalOperations &&
      count(@[?@.deprecated == true]) == count(@['get','put','post','delete','options','head','patch','trace','query'])]
    remove: true
  - target: $['paths','webhooks'].*[?@.deprecated == true]
    remove: true
  - target: $['paths','webhooks'].*.additionalOperations[?@.deprecated == true]
    remove: true
