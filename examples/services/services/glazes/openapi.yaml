# Anyone may read the catalogue, so there is no `security`.
openapi: 3.0.3
info: { title: Glazes, version: 1.7.0 }
servers:
  - url: http://glazes.internal:8080/v2
tags:
  - name: Glazes
paths:
  /glazes:
    get:
      operationId: listGlazes
      tags: [Glazes]
      responses:
        "200":
          description: The glazes
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Page" }
        default: { $ref: ../problem.yaml }
components:
  schemas:
    Page:
      type: object
      properties:
        items:
          type: array
          items: { $ref: "#/components/schemas/Glaze" }
    Glaze:
      type: object
      required: [id]
      properties:
        id: { $ref: "#/components/schemas/Id" }
        colour: { type: string, nullable: true }
    Id: { type: string, format: uuid }
