type: array
items:
  type: object
  properties:
    at: { type: string, format: date-time }
    celsius: { type: number }
