type: object
required: [id, name, fuel, commissionRate]
properties:
  id: { type: integer, format: int64 }
  name: { type: string }
  fuel:
    type: string
    oneOf:
      - const: electric
      - const: gas
      - { const: hydrogen, experimental: true }
  commissionRate: { type: number, x-internal: true }
