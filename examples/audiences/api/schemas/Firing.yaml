type: object
required: [kilnId, cone]
properties:
  id: { type: string, readOnly: true }
  kilnId: { type: integer, format: int64 }
  cone: { type: string, examples: ["06"] }
  note: { type: [string, "null"] }
  payout: { $ref: Payout.yaml }
