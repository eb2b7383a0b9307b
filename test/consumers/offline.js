// Keeps the tools on this machine, and quiet.
import { Socket } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** Runs `work` with its printing dropped. It fails if it tries to connect to any host but loopback. */
export async function offline(work) {
  const { connect } = Socket.prototype;
  const refused = [];
  Socket.prototype.connect = function (...given) {
    const [target] = given.flat();
    if (target?.host === LOOPBACK) return connect.apply(this, given);
    refused.push(target?.host ?? String(target));
    throw new Error('No network in this run.');
  };
  process.stdout.write = () => true;
  process.stderr.write = () => true;
  const [outcome] = await Promise.allSettled([work()]);
  Socket.prototype.connect = connect;
  delete process.stdout.write;
  delete process.stderr.write;
  if (refused.length) throw new Error(`A tool reached for the network: ${refused.join(', ')}`);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
