# OpenAPI 3.0 from any version, held to the import rules of Azure API Management.
stages:
  - upgrade: "3.0"
  - downgrade: "3.0"
  - target: azure-apim
  - validate
