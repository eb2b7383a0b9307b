openapi: 3.1.0
info:
  title: Kiln Share
  version: 2.3.0
  description: Book shelf space in the kilns of pottery studios near you.
servers:
  - url: https://api.kilnshare.example/v2
  - url: https://staging.kilnshare.example/v2
    x-internal: true
security:
  - potterKey: []
  - staffToken: []
tags:
  - name: Kilns
  - name: Firings
  - name: Back office
    x-internal: true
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
        - name: includeSuspended
          in: query
          schema:
            type: boolean
          x-internal: true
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
                  commissionRate: 0.15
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
          links:
            forecast:
              operationId: forecastFiring
              parameters:
                firingId: $response.body#/id
  /firings/{firingId}/forecast:
    get:
      operationId: forecastFiring
      summary: Predict when the kiln can be opened
      tags:
        - Firings
      x-experimental: true
      parameters:
        - name: firingId
          in: path
          required: true
          schema:
            type: string
      responses:
        '200':
          description: The expected cooling curve.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CoolingCurve'
      description: '**Experimental:** this may change or be removed at any time.'
  # Finance wants this gone once the ledger service is live.
  /payouts:
    get:
      operationId: listPayouts
      summary: List what each studio is owed
      tags:
        - Back office
      responses:
        '200':
          description: The open payouts.
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Payout'
components:
  securitySchemes:
    potterKey:
      type: apiKey
      in: header
      name: Potter-Key
    staffToken:
      type: http
      scheme: bearer
      x-internal: true
  schemas:
    CoolingCurve:
      type: array
      items:
        type: object
        properties:
          at:
            type: string
            format: date-time
          celsius:
            type: number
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
        payout:
          $ref: '#/components/schemas/Payout'
    Kiln:
      type: object
      required:
        - id
        - name
        - fuel
        - commissionRate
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
            - const: hydrogen
              x-experimental: true
              description: '**Experimental:** this may change or be removed at any time.'
        commissionRate:
          type: number
          x-internal: true
    Payout:
      type: object
      x-internal: true
      properties:
        kiln:
          $ref: '#/components/schemas/Kiln'
        cents:
          type: integer
