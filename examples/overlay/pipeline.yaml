input: openapi.yaml
vars: { version: 1.0.0 }
stages:
  - overlay: wording.yaml
  - overlay:
      actions:
        - target: $.info.version
          update: ${version}
  - validate
outputs:
  yaml: { file: dist/openapi.yaml }
  json: { file: dist/openapi.json }
