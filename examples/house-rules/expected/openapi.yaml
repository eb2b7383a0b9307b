openapi: 3.1.0
info: { title: Kilns, version: 1.0.0 }
paths:
  /kilns:
    get:
      operationId: listKilns
      parameters:
        - name: limit
          in: query
          schema: { type: integer, maximum: 50 }
      responses:
        "200":
          description: The kilns
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Kiln" }
  /glazes:
    get:
      operationId: listGlazes
      parameters:
        - $ref: "#/paths/~1kilns/get/parameters/0"
      responses:
        "204": { description: There are none }
  /firings:
    parameters:
      - name: limit
        in: query
        schema: { type: integer }
    get:
      operationId: listFirings
      responses:
        "204": { description: There are none }
components:
  schemas:
    Kiln:
      type: object
      properties:
        litres: { type: integer }
