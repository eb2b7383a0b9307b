description: What went wrong
content:
  application/problem+json:
    schema:
      type: object
      properties:
        title: { type: string }
