# Swagger 2.0 from any version, held to the import rules of Power Platform's custom connectors.
stages:
  - downgrade: "2.0"
  - target: power-platform
  - validate
