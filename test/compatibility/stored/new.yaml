openapi: 3.1.0
info: { title: Kilns, version: 1.0.0 }
servers: [{ url: 'https://a.example.com' }]
paths:
  /kilns/{id}:
    put:
      security: [{ key: [] }]
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
        - { name: tags, explode: false, in: query, schema: { type: array } }
        - { name: X-Site, required: true, in: header, schema: { type: string } }
      requestBody:
        content:
          application/json: { schema: { $ref: '#/components/schemas/Kiln' } }
      responses:
        '200':
          description: Changed
          content:
            application/json:
              schema: { type: object, properties: { state: { enum: [cold, hot, warm] } } }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Key }
  schemas:
    Kiln:
      type: object
      properties:
        size: { type: integer, default: 2 }
        name: { type: string, maxLength: 40 }
        fuel: { enum: [gas, wood] }
        notes: { type: object, propertyNames: { enum: [a, b] } }
        door:
          oneOf:
            - { type: object, required: [kind], properties: { kind: { const: top } } }
            - { type: object, required: [kind], properties: { kind: { const: front } } }
