// Puts express-openapi-validator in front of a loopback server, and sends it requests.
import { once } from 'node:events';
import { Agent, request as httpRequest } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { LOOPBACK } from './offline.js';

export const VALIDATOR = 'express-openapi-validator';

async function serve(text) {
  const { default: express } = await import('express');
  const { middleware } = await import('express-openapi-validator');
  // Without its servers, the description's paths start at the root.
  const { servers: _, ...apiSpec } = JSON.parse(text);
  // One path with a query in it, as AutoRest has them, would make it fail on every request.
  apiSpec.paths = Object.fromEntries(Object.entries(apiSpec.paths ?? {}).filter(([path]) => !path.includes('?')));
  const app = express();
  app.use(express.json());
  app.use(middleware({ apiSpec, validateSecurity: false, fileUploader: false }));
  app.use((_request, response) => response.end());
  app.use((error, _request, response, _next) => response.status(error.status ?? 500).end(String(error.message)));
  const server = app.listen(0, LOOPBACK);
  await once(server, 'listening');
  return server;
}

/** The requests that got the wrong status, by name. */
export async function validate(text, requests) {
  const server = await serve(text);
  const agent = new Agent({ keepAlive: true });
  const failed = {};
  for (const { name, isRight, method, path, headers, body } of requests) {
    const length = { 'content-length': Buffer.byteLength(body ?? '') };
    const options = { host: LOOPBACK, port: server.address().port, agent, method, path };
    const [response] = await once(
      httpRequest({ ...options, headers: { ...headers, ...length } }).end(body),
      'response',
    );
    const message = await textOf(response);
    if (response.statusCode !== (isRight ? 200 : 400)) failed[name] = `${response.statusCode} ${message.slice(0, 160)}`;
  }
  agent.destroy();
  server.close();
  return failed;
}
