- name: a custom scheme becomes a standard one, and is still required
  doc:
    security: [{signed: []}]
    components: {securitySchemes: {signed: {type: custom, extensionType: kiln-hmac, x-window: 300}}}
  stages: [{custom-security: {as: {kiln-hmac: {type: apiKey, in: header, name: Signature}}}}]
  expect: {at: {/security: [{signed: []}], /components/securitySchemes/signed/name: Signature, /components/securitySchemes/signed/x-window: 300}}
