import type { Key } from '../../../document/tree/json.js';
import { fromPointer } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { describedBy } from '../../meaning/examples/sites.js';
import { bodyOf, parametersOf } from '../../meaning/operations.js';
import { alternativesOf, schemasForEntry, withExtensionForm } from '../../meaning/same-data.js';
import type { Node } from '../../model/node.js';
import type { Cause, Hidden } from '../hidden.js';

const EXPRESSION = /\$(request|response)\.(?:body#\/([^}\s]*)|(header|query|path)\.([^}\s]+))/g;

/** The request, and for a link the response, that an expression reads. */
interface Exchange {
  readonly operation: Node;
  readonly response?: Node;
}

/** Takes out what links and callbacks read from hidden fields, headers and parameters. */
class RuntimeExpressions {
  readonly #hidden: Hidden;

  constructor(hidden: Hidden) {
    this.#hidden = hidden;
  }

  forgetIn(operation: Node): void {
    const hidden = this.#hidden;
    const { resolver } = hidden.graph;
    for (const callback of withExtensionForm('callbacks')
      .flatMap((key) => operation.list(key))
      .filter(hidden.isVisible)) {
      for (const item of resolver.follow(callback).children()) {
        const cause = this.#hiddenIn(item.name, { operation });
        if (cause) hidden.add(item, 'has its address from', cause);
      }
    }
    for (const entry of operation.list('responses').filter(hidden.isVisible)) {
      const response = resolver.follow(entry);
      for (const use of withExtensionForm('links')
        .flatMap((key) => response.list(key))
        .filter(hidden.isVisible)) {
        const link = resolver.follow(use);
        for (const key of ['parameters', 'requestBody']) this.#forgetAt(link, key, { operation, response });
      }
    }
  }

  #forgetAt(holder: Node, key: Key, exchange: Exchange): void {
    const inner = holder.child(key);
    if (inner) for (const slot of slotsOf(inner.value)) this.#forgetAt(inner, slot, exchange);
    else if (this.#hiddenIn(holder.string(key) ?? '', exchange)) this.#hidden.removal.remove(holder, key);
  }

  /** Why the first hidden thing that the expressions in a text read is hidden. */
  #hiddenIn(text: string, { operation, response }: Exchange): Cause | undefined {
    for (const [, side, pointer, location, name = ''] of text.matchAll(EXPRESSION)) {
      const message = side === 'request' ? bodyOf(operation, this.#hidden.graph.resolver) : response;
      const isNamed = (given: string | undefined): boolean =>
        location === 'header' ? given?.toLowerCase() === name.toLowerCase() : given === name;
      let read: readonly Node[];
      if (pointer !== undefined) read = message ? this.#fieldAt(message, pointer) : [];
      else if (side === 'response') read = message?.list('headers').filter((header) => isNamed(header.name)) ?? [];
      else
        read = parametersOf(operation, this.#hidden.graph.resolver)
          .filter(({ parameter }) => parameter.get('in') === location && isNamed(parameter.string('name')))
          .map(({ entry }) => entry);
      if (read[0] && read.every(this.#hidden.has)) return this.#hidden.causeOf(read[0]);
    }
    return undefined;
  }

  /** The schemas for a place in a body, or for the first hidden field on the way there. */
  #fieldAt(message: Node, pointer: string): readonly Node[] {
    const { graph, isVisible } = this.#hidden;
    let { schemas } = describedBy(message, graph);
    for (const segment of fromPointer(`/${pointer}`)) {
      if (!schemas.some(isVisible)) break;
      const parts = [...alternativesOf(schemas.filter(isVisible), graph)];
      const variants = parts.flatMap((part) => this.#hidden.variants.statedOn(part)?.variants ?? []);
      const all = alternativesOf([...parts, ...variants.map(({ schema }) => schema)], graph);
      schemas = schemasForEntry([...all], /^\d+$/.test(segment) ? Number(segment) : segment);
    }
    return schemas;
  }
}

export function forgetRuntimeExpressions(hidden: Hidden): void {
  const expressions = new RuntimeExpressions(hidden);
  for (const operation of hidden.graph.all('Operation'))
    if (hidden.isVisible(operation)) expressions.forgetIn(operation);
}
