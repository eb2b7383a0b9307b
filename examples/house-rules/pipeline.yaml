input: openapi.yaml
stages:
  - use: { module: ./house-rules.mjs, options: { largestPage: 100 } }
  - validate
diagnostics:
  house/limit: info
output: dist/openapi.yaml
