# Joins the namespaces of OpenSearch's API specification, and cuts three releases from them.
input: root.yaml
bundle: { names: "{file}___{name}" }
stages:
  - join: spec/namespaces/*.yaml
  # The source has two faults: names like `bulk::query.routing` and `bulk@200`, and responses with no description.
  - rename:
      components: [{ pattern: "::|@", to: ___ }]
  - overlay:
      actions:
        - target: $.components.responses[?!@.description && !@['$ref']]
          update: { description: "" }
outputs:
  all:
    file: dist/all.json
  "1.3":
    file: dist/1.3.json
    stages: [{ strip: { release: "1.3", keepMarkers: true } }, validate]
  "2.10":
    file: dist/2.10.json
    stages: [{ strip: { release: "2.10", keepMarkers: true } }, validate]
  "3.0":
    file: dist/3.0.json
    stages: [{ strip: { release: "3.0", keepMarkers: true } }, validate]
