openapi: 3.1.0
info:
  title: Pottery studio
  version: 1.0.0
  description: Kilns, glazes and bookings. The guides are at %DOCS%.
servers:
  - url: https://api.studio.example
paths: {}
