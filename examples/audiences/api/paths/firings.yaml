post:
  operationId: bookFiring
  summary: Book a firing
  tags: [Firings]
  requestBody:
    required: true
    content:
      application/json:
        schema: { $ref: ../schemas/Firing.yaml }
  responses:
    "201":
      description: The firing is booked.
      content:
        application/json:
          schema: { $ref: ../schemas/Firing.yaml }
      links:
        forecast:
          operationId: forecastFiring
          parameters: { firingId: "$response.body#/id" }
