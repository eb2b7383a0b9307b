# Every extension and proposal that oaspipe knows, as OpenAPI that any tool reads.
stages:
  - upgrade: "3.0"
  - inline-schemas
  - expand-enums
  - array-formats
  - compression
  - custom-security
  - experimental: annotate
  - validate
