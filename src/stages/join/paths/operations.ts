import { Multimap } from '../../../collections/multimap.js';
import { toPointer } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Reporter } from '../../../problems/problem.js';
import type { JoinOptions } from '../options.js';
import type { Part } from '../parts.js';
import { destinationOf, type Member, type Routes } from './routes.js';

/** An operation under one route. */
export interface Placed {
  readonly member: Member;
  readonly operation: Node;
}

/** Decides which operation gets each path and method, and what its operationId is. */
export class Operations {
  readonly #rivals = new Multimap<string, Placed>();
  readonly #placed = new Map<Node, Placed>();
  readonly #ids = new Map<Node, string>();
  readonly #byId = new Map<Part, Map<string, Node>>();
  readonly #conflicts: JoinOptions['conflicts'];

  constructor(parts: readonly Part[], routes: Routes, conflicts: JoinOptions['conflicts'], report: Reporter) {
    this.#conflicts = conflicts;
    for (const member of routes.all.flatMap(({ members }) => members)) {
      for (const operation of member.operations) {
        const placed = { member, operation };
        if (member.route.members.length > 1) this.#rivals.add(toPointer(destinationOf(member, operation)), placed);
        if (!this.#placed.has(operation)) this.#placed.set(operation, placed);
      }
    }
    this.#giveIds(parts, report);
  }

  #winnerAt({ member, operation }: Placed): Node {
    if (member.route.members.length === 1) return operation;
    const rivals = this.#rivals.get(toPointer(destinationOf(member, operation)));
    return rivals.at(this.#conflicts === 'last' ? -1 : 0)?.operation ?? operation;
  }

  /** The operation that represents `operation` in the result: itself, or the winner of a conflict. */
  #standIn(operation: Node): Node {
    const placed = this.#placed.get(operation);
    const winner = placed ? this.#winnerAt(placed) : operation;
    const isOwnName = this.#conflicts === 'error' && winner.get('operationId') !== operation.get('operationId');
    return isOwnName ? operation : winner;
  }

  #giveIds(parts: readonly Part[], report: Reporter): void {
    const written = new Set(parts.flatMap(({ graph }) => graph.all('Operation').map((one) => one.get('operationId'))));
    const owners = new Map<string, Part>();
    for (const part of parts.filter(({ isInput }) => isInput)) {
      const inCallbacks = part.graph.all('Operation').filter((operation) => !this.#placed.has(operation));
      for (const id of inCallbacks.flatMap((operation) => operation.string('operationId') ?? [])) owners.set(id, part);
    }
    for (const part of parts) {
      const byId = new Map<string, Node>();
      this.#byId.set(part, byId);
      for (const operation of part.graph.all('Operation')) {
        const id = operation.string('operationId');
        if (id === undefined) continue;
        byId.set(id, operation);
        // A callback's operation is named later, after callbacks have been deduplicated.
        if (!this.#placed.has(operation) || this.#standIn(operation) !== operation) continue;
        const isTaken = (owners.get(id) ?? part) !== part;
        const name = isTaken ? qualifiedId(id, part, (other) => written.has(other) || owners.has(other)) : id;
        owners.set(name, part);
        this.#ids.set(operation, name);
        if (isTaken) reportRenamedId(operation, name, report);
      }
    }
  }

  /** Whether `conflicts` has chosen another operation. Under `error`, all are kept until they can be compared. */
  isOverruled(placed: Placed): boolean {
    return this.#conflicts !== 'error' && this.#winnerAt(placed) !== placed.operation;
  }

  get ids(): Iterable<string> {
    return this.#ids.values();
  }

  placeOf(operation: Node): Placed | undefined {
    return this.#placed.get(operation);
  }

  withId(id: string, part: Part): Node | undefined {
    return this.#byId.get(part)?.get(id);
  }

  idOf(operation: Node): string | undefined {
    const standIn = this.#standIn(operation);
    return this.#ids.get(standIn) ?? standIn.string('operationId');
  }
}

export function qualifiedId(id: string, part: Part, isTaken: (id: string) => boolean): string {
  const qualified = `${part.name.replace(/[^\w.-]+/g, '_')}_${id}`;
  let name = qualified;
  for (let count = 2; isTaken(name); count++) name = `${qualified}_${count}`;
  return name;
}

export function reportRenamedId(operation: Node, name: string, report: Reporter): void {
  report.info({
    code: 'join/name-clash',
    message: `The operationId \`${operation.string('operationId')}\` is taken, so in this file it becomes \`${name}\`.`,
    remedy: 'To choose what qualifies it, give its entry in `files` a `name`.',
    place: locate(operation.value, ['operationId'], 'value'),
  });
}
