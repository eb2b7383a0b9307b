input: openapi.yaml
vars: { docs: https://docs.studio.example }
stages:
  # Each service's base path goes into its paths, and its own host is left behind.
  - join: { files: services/*/openapi.yaml, prefix: servers }
  - rename:
      components: [{ pattern: Dto$, to: "" }]
  - replace: [{ from: "%DOCS%", to: "${docs}" }]
outputs:
  public:
    file: dist/public.yaml
    stages:
      - strip: x-internal
      - sort
      - validate
  gateway:
    from: public
    file: dist/gateway.json
    stages:
      - downgrade: "3.0"
      - target: aws-rest
      - validate
