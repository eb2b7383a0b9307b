get:
  operationId: listPayouts
  summary: List what each studio is owed
  tags: [Back office]
  responses:
    "200":
      description: The open payouts.
      content:
        application/json:
          schema:
            type: array
            items: { $ref: ../schemas/Payout.yaml }
