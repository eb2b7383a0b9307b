# As an older framework writes it.
swagger: "2.0"
info: { title: Bookings, version: 0.9.0 }
host: bookings.internal:8080
basePath: /v1
schemes: [http]
consumes: [application/json]
produces: [application/json]
security:
  - key: []
tags:
  - name: Bookings
paths:
  /bookings:
    post:
      operationId: bookKiln
      tags: [Bookings]
      parameters:
        - name: booking
          in: body
          required: true
          schema: { $ref: "#/definitions/BookingDto" }
      responses:
        "204": { description: Booked }
  /health:
    get:
      x-internal: true
      responses:
        "204": { description: Running }
securityDefinitions:
  key: { type: apiKey, in: header, name: X-Api-Key }
definitions:
  BookingDto:
    type: object
    required: [kiln, day]
    properties:
      kiln: { $ref: "#/definitions/Id" }
      day: { type: string, format: date }
  Id: { type: string, format: uuid }
