openapi: 3.1.0
info: { title: Kilns, version: 4.2.0 }
servers:
  - url: http://kilns.internal:8080/v1
security:
  - key: []
tags:
  - name: Kilns
paths:
  /kilns:
    get:
      operationId: listKilns
      description: See %DOCS%/kilns for the sizes.
      tags: [Kilns]
      responses:
        "200":
          description: The kilns
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Page" }
        default: { $ref: ../problem.yaml }
    post:
      operationId: installKiln
      x-internal: true
      responses:
        "204": { description: Installed }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Api-Key }
  schemas:
    Page:
      type: object
      properties:
        items:
          type: array
          items: { $ref: "#/components/schemas/Kiln" }
    Kiln:
      type: object
      required: [id, litres]
      properties:
        id: { $ref: "#/components/schemas/Id" }
        litres: { type: integer }
        runningCost: { type: number, x-internal: true }
    Id: { type: string, format: uuid }
