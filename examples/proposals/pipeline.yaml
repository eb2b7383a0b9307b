input: openapi.yaml
stages:
  - inline-schemas
  - expand-enums
  - array-formats
  - compression
  - custom-security:
      as:
        kiln-hmac: { type: apiKey, in: header, name: Signature }
  - validate
outputs:
  docs:
    file: dist/docs.yaml
  gateway:
    file: dist/gateway.yaml
    stages:
      - downgrade: "3.0"
      - validate
