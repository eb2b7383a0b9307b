# OpenAPI 3.0 from any version, held to the import rules of Cloudflare API Shield.
stages:
  - upgrade: "3.0"
  - downgrade: "3.0"
  - target: cloudflare
  - validate
