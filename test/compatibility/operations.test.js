import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge } from '../../dist/stages/compatibility/policy/verdict.js';
import { api, ok } from '../support/descriptions.js';
import { parse } from '../support/project.js';

const MODERN = ['3.0.3', '3.1.0', '3.2.0'];

/** `root` and `item` hold keys of the root and of the path item. The keys not named here belong to the operation. */
function describing({ root, item, path = '/a', securitySchemes, ...operation }, version) {
  const paths = { [path]: { ...item, post: { responses: ok, ...operation } } };
  const components = securitySchemes && { components: { securitySchemes } };
  return api({ paths, ...components, ...root }, version);
}

/** Each case is the operation before and after, the impact of the most severe change, and optionally a part of its message. */
function check(cases, oldVersions, newVersions = oldVersions) {
  for (const [name, [before, after, impact, says = '']] of Object.entries(parse(cases))) {
    test(`${name}: ${impact}`, () => {
      for (const from of oldVersions) {
        for (const to of newVersions) {
          const { changes } = judge(describing(before, from), describing(after, to), 'semver');
          const told = `${from} to ${to}: ${changes.map(({ message }) => message).join('\n')}`;
          assert.equal(changes[0]?.impact ?? 'none', impact, told);
          assert.ok(told.includes(says), told);
        }
      }
    });
  }
}

check(
  `
a variable loses a value:
  - &releases {root: {servers: [{url: 'https://k.example/{r}', variables: {r: {default: v1, enum: [v1, v2]}}}]}}
  - &v2 {root: {servers: [{url: 'https://k.example/v2'}]}}
  - unclassified
  - https://k.example/v1
variables are inlined: [*releases, {root: {servers: [{url: 'https://k.example/v2/'}, {url: 'HTTPS://K.example:443/v1'}]}}, none]
a variable is renamed, with another default: [*releases, {root: {servers: [{url: 'https://k.example/{v}', variables: {v: {default: v2, enum: [v2, v1]}}}]}}, none]
a free variable has another default:
  - &free {root: {servers: [{url: 'https://k.example/{r}', variables: {r: {default: v1}}}]}}
  - {root: {servers: [{url: 'https://k.example/{r}', variables: {r: {default: v2}}}]}}
  - unclassified
a free variable gets an enum: [*free, *releases, unclassified]
an operation overrides the server: [*v2, {<<: *v2, servers: [{url: 'https://up.example'}]}, unclassified, k.example/v2]
a path overrides the server: [*v2, {<<: *v2, item: {servers: [{url: 'https://up.example'}]}}, unclassified]
a path overrides the default server: [{}, {item: {servers: [{url: 'https://up.example'}]}}, unclassified]
an override is removed: [{<<: *v2, item: {servers: [{url: 'https://up.example'}]}}, *v2, unclassified, up.example]
a server moves to the operation: [*v2, {servers: [{url: 'https://k.example/v2'}]}, none]
an empty array overrides nothing: [*v2, {<<: *v2, servers: []}, none]
the first server is named: [{}, *v2, none]
a relative server gets its host: [{root: {servers: [{url: /v2}]}}, *v2, none]
the base path moves into the path: [*v2, &whole {root: {servers: [{url: 'https://k.example'}]}, path: /v2/a}, none]
the base path moves into the server: [*whole, *v2, none]
one of two base paths moves into the path: [*releases, *whole, unclassified, k.example/v1]
another base path comes into the path: [*v2, {<<: *whole, path: /v3/a}, break]

parameters become an object:
  - &separate {parameters: [&size {in: query, name: size, schema: {type: integer}}, &page {in: query, name: page, schema: {type: integer}}]}
  - &object {parameters: [{in: query, name: paging, schema: &paging {type: object, properties: {size: {type: integer}, page: {type: integer}}}}]}
  - none
an object becomes parameters: [*object, *separate, none]
an exploded object is renamed: [*object, {parameters: [{in: query, name: p, schema: *paging}]}, none]
a field leaves its object: [*object, {parameters: [*size, {in: query, name: paging, schema: {properties: {page: {type: integer}}}}]}, none]
a field is lost on the way: [*object, {parameters: [*size]}, break, '\`page\` is gone']
a field narrows on the way: [*object, {parameters: [*size, {<<: *page, schema: {type: integer, minimum: 1}}]}, break]
a field becomes required on the way: [*separate, {parameters: [{in: query, name: p, required: true, schema: {<<: *paging, required: [page]}}]}, break]
fields come to need each other: [*separate, {parameters: [{in: query, name: p, schema: {<<: *paging, required: [page]}}]}, unclassified]
an object is no longer exploded: [*object, {parameters: [{in: query, name: paging, explode: false, schema: *paging}]}, break, style]
an object becomes deep: [*object, &deep {parameters: [{in: query, name: paging, style: deepObject, schema: *paging}]}, break]
a deep object becomes separate parameters: [*deep, {parameters: [{<<: *size, name: 'paging[size]'}, {<<: *page, name: 'paging[page]'}]}, none]
a style does nothing to a single value: [{parameters: [*size]}, {parameters: [{<<: *size, style: pipeDelimited, explode: false}]}, none]
nor to a union of them:
  - {parameters: [&either {in: query, name: q, schema: {oneOf: [{type: integer}, {type: boolean}]}}]}
  - {parameters: [{<<: *either, explode: false}]}
  - none
exploded items have no delimiter:
  - {parameters: [&array {in: query, name: size, schema: {type: array, items: {type: integer}}}]}
  - {parameters: [{<<: *array, style: spaceDelimited, explode: true}]}
  - none
a parameter may be repeated: [{parameters: [*size]}, {parameters: [*array]}, addition]
a parameter may no longer be repeated: [{parameters: [*array]}, {parameters: [*size]}, break]
a value is called plain text: [{parameters: [*size]}, {parameters: [{in: query, name: size, content: {text/plain: {schema: {type: integer}}}}]}, none]
a path variable gets a label:
  - {path: '/{a}', parameters: [&id {in: path, name: a, required: true, schema: {type: string}}]}
  - {path: '/{a}', parameters: [{<<: *id, style: label}]}
  - break
a path variable is declared at last: [{path: '/{a}'}, {path: '/{a}', parameters: [*id]}, none]
a header that 3.x ignores is new: [{}, {parameters: [{in: header, name: Authorization, required: true, schema: {}}]}, none]

a media type is spelled another way: [{requestBody: {content: {'a/b;x=1;y=2': {}}}}, {requestBody: {content: {'A/B; y="2"; charset=UTF-8; x=1': {}}}}, none]
a stricter media type takes over from a range: [{requestBody: {content: {'a/*': {}}}}, {requestBody: {content: {'a/*': {}, a/b: {schema: {type: object}}}}}, break]
default encodings are spelled out:
  - &form {requestBody: {content: {multipart/form-data: {schema: &fields {properties: {n: {type: string}, l: {type: array, items: {type: string}}, o: {type: object}}}}}}}
  - {requestBody: {content: {multipart/form-data: {schema: *fields, encoding: {n: {contentType: text/plain}, l: {style: form, explode: true}, o: {contentType: application/json}}}}}}
  - none
another encoding: [*form, {requestBody: {content: {multipart/form-data: {schema: *fields, encoding: {o: {contentType: text/xml}}}}}}, unclassified]

another token URL:
  - &oauth {security: [{o: [r]}], securitySchemes: {o: {type: oauth2, flows: {password: &flow {tokenUrl: 'https://k.example/t', refreshUrl: 'https://k.example/r', scopes: {r: ''}}, clientCredentials: *flow}}}}
  - {<<: *oauth, securitySchemes: {o: {type: oauth2, flows: {password: {<<: *flow, tokenUrl: 'https://k.example/u'}, clientCredentials: *flow}}}}
  - break
  - tokenUrl
another refresh URL: [*oauth, {<<: *oauth, securitySchemes: {o: {type: oauth2, flows: {password: {<<: *flow, refreshUrl: 'https://k.example/u'}, clientCredentials: *flow}}}}, break, refreshUrl]
a flow is removed: [*oauth, &oneFlow {<<: *oauth, securitySchemes: {o: &password {type: oauth2, flows: {password: *flow}}}}, break, clientCredentials]
a flow comes: [*oneFlow, *oauth, addition]
a flow stops granting a scope: [*oneFlow, {<<: *oauth, securitySchemes: {o: {type: oauth2, flows: {password: {<<: *flow, scopes: {}}}}}}, break, grants]
each flow gets a scheme: [*oauth, {security: [{p: [r]}, {c: [r]}], securitySchemes: {p: *password, c: {type: oauth2, flows: {clientCredentials: *flow}}}}, none]
a token URL becomes relative: [{<<: [*oneFlow, *v2]}, {<<: [*oneFlow, *v2], securitySchemes: {o: {type: oauth2, flows: {password: {<<: *flow, tokenUrl: /t}}}}}, none]
another OpenID provider:
  - {security: [{o: []}], securitySchemes: {o: {type: openIdConnect, openIdConnectUrl: 'https://a.example'}}}
  - {security: [{o: []}], securitySchemes: {o: {type: openIdConnect, openIdConnectUrl: 'https://b.example'}}}
  - break
a header becomes a scheme:
  - &header {parameters: [{in: header, name: X-Key, required: true, schema: {type: string}}]}
  - &key {security: [{k: []}], securitySchemes: {k: {type: apiKey, in: header, name: x-key}}}
  - none
a scheme becomes a header: [*key, *header, none]
an optional header becomes a scheme: [{parameters: [{in: header, name: X-Key, schema: {type: string}}]}, *key, break]
`,
  MODERN,
);

check(
  `
a scheme is named by its URI:
  - &key {security: [{k: []}], securitySchemes: {k: {type: apiKey, in: header, name: K}}}
  - {<<: *key, security: [{'#/components/securitySchemes/k': []}]}
  - none
a parameter becomes part of the whole query:
  - {parameters: [{in: query, name: size, schema: {type: integer}}]}
  - {parameters: [{in: querystring, name: q, content: {application/x-www-form-urlencoded: {schema: {properties: {size: {type: integer}}}}}}]}
  - none
another device URL:
  - {security: [{o: []}], securitySchemes: {o: {type: oauth2, flows: {deviceAuthorization: {deviceAuthorizationUrl: /a, tokenUrl: /t, scopes: {}}}}}}
  - {security: [{o: []}], securitySchemes: {o: {type: oauth2, flows: {deviceAuthorization: {deviceAuthorizationUrl: /b, tokenUrl: /t, scopes: {}}}}}}
  - break
`,
  ['3.2.0'],
);

check(
  `
Authorization is new in 2.0: [{}, {parameters: [{in: header, name: Authorization, required: true, type: string}]}, break, Authorization]
Accept loses a value in 2.0: [{parameters: [&accept {in: header, name: Accept, type: string, enum: [a/b, a/c]}]}, {parameters: [{<<: *accept, enum: [a/b]}]}, break]
Content-Type is new in 2.0: [{}, {parameters: [{in: header, name: Content-Type, required: true, type: string, enum: [a/b]}]}, break]
a response loses Content-Type in 2.0: [{responses: {200: {description: '', headers: {Content-Type: {type: string}}}}}, {responses: {200: {description: ''}}}, break]
tabs become commas: [{parameters: [&tabs {in: query, name: q, type: array, items: {type: string}, collectionFormat: tsv}]}, {parameters: [{<<: *tabs, collectionFormat: csv}]}, break]
tabs become repeats: [{parameters: [*tabs]}, {parameters: [{<<: *tabs, collectionFormat: multi}]}, break]
an operation drops http: [{root: &host {host: k.example, schemes: [http, https]}}, {root: *host, schemes: [https]}, unclassified]
basePath moves into the path: [{root: {basePath: /v1}}, {path: /v1/a}, none]
another token URL in 2.0:
  - {security: [{o: []}], root: {securityDefinitions: {o: &flow {type: oauth2, flow: password, tokenUrl: 'https://k.example/t', scopes: {}}}}}
  - {security: [{o: []}], root: {securityDefinitions: {o: {<<: *flow, tokenUrl: 'https://k.example/u'}}}}
  - break
`,
  ['2.0'],
);

check(
  `
Authorization is still a parameter:
  - &header {parameters: [{in: header, name: Authorization, required: true, type: string}]}
  - {parameters: [{in: header, name: Authorization, required: true, schema: {type: string}}]}
  - none
Authorization becomes a key: [*header, {security: [{k: []}], securitySchemes: {k: {type: apiKey, in: header, name: Authorization}}}, none]
Authorization becomes a bearer token: [*header, {security: [{k: []}], securitySchemes: {k: {type: http, scheme: bearer}}}, unclassified]
Accept is left to the content: [{parameters: [{in: header, name: Accept, type: string}]}, {}, none]
a host gets its scheme: [{root: {host: k.example, basePath: /v1}}, {root: {servers: [{url: 'https://k.example'}]}, path: /v1/a}, none]
`,
  ['2.0'],
  MODERN,
);

check(
  `
callbacks share a URL:
  - callbacks:
      fired: &fired {'{$url}': {post: {requestBody: {content: {text/plain: {schema: {type: string}}}}, responses: {'204': {description: Seen}}}}}
      cooled: &cooled {'{$url}': {post: {requestBody: {content: {text/csv: {schema: {type: string}}}}, responses: {'204': {description: Seen}}}}}
  - &both {callbacks: {cooled: *cooled, fired: *fired}}
  - none
callbacks that share a URL are renamed: [*both, {callbacks: {cold: *cooled, hot: *fired}}, none]
one of the callbacks at a URL is removed: [*both, {callbacks: {fired: *fired}}, break, is gone]
one more callback comes to a URL: [{callbacks: {fired: *fired}}, *both, addition]
one of the callbacks at a URL changes: [*both, {callbacks: {cooled: *fired, fired: *fired}}, break, text/csv]
`,
  MODERN,
);
