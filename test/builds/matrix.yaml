# Makes one description of the Matrix client-server API, as that project's scripts/dump-openapi.py does.
input: root.yaml
vars: { site: https://spec.matrix.org/unstable }
bundle: { examples: true }
stages:
  - join: { files: data/api/client-server/*.yaml, prefix: servers }
  - dereference
  - replace:
      # Extensions have prose too.
      at: $
      rules:
        - { from: "](/", to: "](${site}/" }
        # The prose has shortcodes of the site generator.
        - { from: "{{% boxes/note %}}", to: "**NOTE:** " }
        - { from: "{{% boxes/warning %}}", to: "**WARNING:** " }
        - { pattern: '\{\{% /boxes/\w+ %\}\}', to: "" }
        - { pattern: '\{\{% added-in v="(.+?)" ?%\}\}', to: "**[Added in `v$1`]** " }
        - { pattern: '\{\{% changed-in v="(.+?)" ?%\}\}', to: "**[Changed in `v$1`]** " }
  - validate
output: dist/client-server.json
