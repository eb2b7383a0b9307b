openapi: 3.1.0
info:
  title: Kiln Share
  version: 2.3.0
  description: Book shelf space in the kilns of pottery studios near you.
servers:
  - url: https://api.kilnshare.example/v2
security:
  - potterKey: []
tags:
  - name: Kilns
  - name: Firings
paths:
  /kilns:
    get:
      operationId: listKilns
      summary: Find kilns
      tags:
        - Kilns
      parameters:
        - name: after
          in: query
          schema:
            type: integer
            format: int64
            maximum: 9223372036854775807
      responses:
        '200':
          description: The kilns, nearest first.
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Kiln'
              example:
                - id: 17
                  name: Big Bertha
                  fuel: gas
  /firings:
    post:
      operationId: bookFiring
      summary: Book a firing
      tags:
        - Firings
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Firing'
      responses:
        '201':
          description: The firing is booked.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Firing'
components:
  securitySchemes:
    potterKey:
      type: apiKey
      in: header
      name: Potter-Key
  schemas:
    Firing:
      type: object
      required:
        - kilnId
        - cone
      properties:
        id:
          type: string
          readOnly: true
        kilnId:
          type: integer
          format: int64
        cone:
          type: string
          examples:
            - '06'
        note:
          type:
            - string
            - 'null'
    Kiln:
      type: object
      required:
        - id
        - name
        - fuel
      properties:
        id:
          type: integer
          format: int64
        name:
          type: string
        fuel:
          type: string
          oneOf:
            - const: electric
            - const: gas
