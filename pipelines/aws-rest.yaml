# OpenAPI 3.0 from any version, held to the import rules of Amazon API Gateway's REST APIs.
stages:
  - upgrade: "3.0"
  - downgrade: "3.0"
  - target: aws-rest
  - validate
