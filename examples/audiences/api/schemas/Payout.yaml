type: object
x-internal: true
properties:
  kiln: { $ref: Kiln.yaml }
  cents: { type: integer }
