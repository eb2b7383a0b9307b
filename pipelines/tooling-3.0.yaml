# OpenAPI 3.0 from any version, in the forms that code generators read.
stages:
  - upgrade: "3.0"
  - downgrade: { to: "3.0", profile: codegen }
  - validate
