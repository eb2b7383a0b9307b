openapi: 3.1.0
info: { title: Kilns, version: 1.0.0 }
servers: [{ url: 'https://a.example.com' }, { url: 'https://b.example.com' }]
paths:
  /kilns/{id}:
    delete: {}
    put:
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
        - { name: dry, in: query, schema: { type: boolean } }
        - { name: tags, in: query, schema: { type: array } }
        - { name: X-Site, in: header, schema: { type: string } }
      requestBody:
        content:
          application/json: { schema: { $ref: '#/components/schemas/Kiln' } }
          text/csv: {}
      responses:
        '200':
          description: Changed
          content:
            application/json:
              schema: { type: object, required: [state], properties: { state: { enum: [cold] } } }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Key }
  schemas:
    Kiln:
      type: object
      properties:
        size: { type: number, default: 1 }
        name: { type: [string, 'null'], maxLength: 80 }
        fuel: { enum: [gas, wood, coal] }
        notes: { type: object }
        door:
          oneOf:
            - { type: object, required: [kind], properties: { kind: { const: top }, hinge: { type: string } } }
            - { type: object, required: [kind], properties: { kind: { const: front } } }
