openapi: 3.0.3
info:
  title: Kiln Telemetry
  version: 1.2.0
security:
  - signed: []
paths:
  /readings:
    post:
      operationId: sendReading
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/reading"
          application/xml:
            schema:
              $ref: "#/components/schemas/LegacyReading"
      responses:
        "200":
          description: The alarms that are now ringing.
          content:
            application/json:
              schema:
                type: array
                format: set
                items:
                  $ref: "#/components/schemas/Alarm"
                uniqueItems: true
          headers:
            Content-Encoding:
              $ref: "#/components/headers/ContentEncoding"
      parameters:
        - $ref: "#/components/parameters/ContentEncoding"
        - $ref: "#/components/parameters/AcceptEncoding"
components:
  schemas:
    Alarm:
      anyOf:
        - type: string
          enum:
            - overheat
            - doorOpen
          x-enum-descriptions:
            - Hotter than the schedule allows.
            - The door was opened during a firing.
        - type: string
    LegacyReading:
      type: object
      oneOf:
        - required:
            - celsius
        - required:
            - fahrenheit
      properties:
        celsius:
          type: number
        fahrenheit:
          type: number
        zone:
          type: integer
          minimum: 0
          maximum: 255
          xml:
            attribute: true
      xml:
        name: LegacyReading
      description: What controllers built before 2015 send.
    reading:
      type: object
      required:
        - kelvin
      properties:
        kelvin:
          $ref: "#/components/schemas/Kelvin"
        zone:
          type: string
          nullable: true
    Kelvin:
      type: number
      minimum: 0
      exclusiveMinimum: true
  securitySchemes:
    signed:
      type: apiKey
      in: header
      name: Signature
      description: An HMAC of the body, made with the controller's key.
      x-custom-type: kiln-hmac
  parameters:
    ContentEncoding:
      name: Content-Encoding
      in: header
      description: "How the body is compressed, if it is: `gzip`. Several codings are separated by commas."
      schema:
        type: string
        pattern: ^(?:[gG][zZ][iI][pP]|[iI][dD][eE][nN][tT][iI][tT][yY])(?:[ \t]*,[ \t]*(?:[gG][zZ][iI][pP]|[iI][dD][eE][nN][tT][iI][tT][yY]))*$
      example: gzip
    AcceptEncoding:
      name: Accept-Encoding
      in: header
      description: The compression that the client can read. The API can answer with `gzip` or `br`.
      schema:
        type: string
      example: gzip, br
  headers:
    ContentEncoding:
      description: "How the body is compressed, if it is: `gzip` or `br`. Several codings are separated by commas."
      schema:
        type: string
        pattern: ^(?:[gG][zZ][iI][pP]|[bB][rR]|[iI][dD][eE][nN][tT][iI][tT][yY])(?:[ \t]*,[ \t]*(?:[gG][zZ][iI][pP]|[bB][rR]|[iI][dD][eE][nN][tT][iI][tT][yY]))*$
      example: gzip
