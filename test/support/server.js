import { once } from 'node:events';
import { createServer } from 'node:http';

/** Starts a server on the loopback address for the length of one test, and gives its port. */
export async function listen(context, server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}

/** A loopback HTTP server. A route is a body, or a handler. */
export async function serve(context, routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  const host = `127.0.0.1:${await listen(context, server)}`;
  return { host, url: `http://${host}`, requests };
}
