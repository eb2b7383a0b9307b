version: 1
accepted:
  - change: operation-gone
    at: /paths/~1kilns~1{id}/delete
    sender: client
    operations:
      - DELETE /kilns/{id}
    reason: Agreed with the one client.
  - change: gone
    at: /paths/~1kilns~1{id}/put/parameters/query dry
    sender: client
    facts:
      - query dry
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: security
    at: /
    now: /paths/~1kilns~1{id}/put
    sender: client
    facts:
      - anonymous
      - key#d3b9f066749d
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: style
    at: /paths/~1kilns~1{id}/put/parameters/query tags
    sender: client
    facts:
      - query tags
      - form, exploded
      - form
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: required
    at: /paths/~1kilns~1{id}/put/parameters/header X-Site
    sender: client
    facts:
      - header x-site
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: gone
    at: /paths/~1kilns~1{id}/put/requestBody/content/text~1csv
    sender: client
    facts:
      - text/csv
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: type
    at: /components/schemas/Kiln/properties/size
    sender: client
    facts:
      - integer, number
      - integer
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: forbidden
    at: /components/schemas/Kiln/properties/name
    sender: client
    facts:
      - 'null'
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: constraint
    at: /components/schemas/Kiln/properties/name
    sender: client
    facts:
      - maxLength
      - '80'
      - '40'
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: value-gone
    at: /components/schemas/Kiln/properties/fuel
    sender: client
    facts:
      - '"coal"'
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: condition-new
    at: /components/schemas/Kiln/properties/notes
    sender: client
    facts:
      - 47ce74c9a9f3
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: optional
    at: /paths/~1kilns~1{id}/put/responses/200/content/application~1json/schema/properties/state
    sender: api
    facts:
      - state
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: gone
    at: /components/schemas/Kiln/properties/door/oneOf/kind="top"/properties/hinge
    sender: client
    facts:
      - hinge
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: values-new
    at: /paths/~1kilns~1{id}/put/responses/200/content/application~1json/schema/properties/state
    sender: api
    facts:
      - '"hot", "warm"'
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: server-gone
    at: /servers/https:~1~1b.example.com
    sender: client
    facts:
      - https://b.example.com
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
  - change: keyword-changed
    at: /components/schemas/Kiln/properties/size
    sender: client
    facts:
      - default
      - dbc3695a17e5
    operations:
      - PUT /kilns/{id}
    reason: Agreed with the one client.
