get:
  operationId: listKilns
  summary: Find kilns
  tags: [Kilns]
  parameters:
    - name: after
      in: query
      schema: { type: integer, format: int64, maximum: 9223372036854775807 }
    - name: includeSuspended
      in: query
      schema: { type: boolean }
      x-internal: true
  responses:
    "200":
      description: The kilns, nearest first.
      content:
        application/json:
          schema:
            type: array
            items: { $ref: ../schemas/Kiln.yaml }
          example:
            - { id: 17, name: Big Bertha, fuel: gas, commissionRate: 0.15 }
