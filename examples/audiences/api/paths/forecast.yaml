get:
  operationId: forecastFiring
  summary: Predict when the kiln can be opened
  tags: [Firings]
  experimental: true
  parameters:
    - { name: firingId, in: path, required: true, schema: { type: string } }
  responses:
    "200":
      description: The expected cooling curve.
      content:
        application/json:
          schema: { $ref: ../schemas/CoolingCurve.yaml }
