import type { Key } from '../../../document/tree/json.js';
import { typesOf } from '../../../openapi/meaning/constraints/types.js';
import { listedValues } from '../../../openapi/meaning/enums.js';
import type { Node } from '../../../openapi/model/node.js';
import { listOf } from '../../../problems/wording.js';
import { typesInWords } from './assertions.js';
import type { Datum } from './datum.js';
import { breaksSchema, type Mistake, mistakeIn } from './datum.js';

/** What came of checking a value. */
export interface Outcome {
  readonly mistakes: readonly Mistake[];
  /** The keys that a schema has spoken for, which `unevaluatedProperties` and `unevaluatedItems` leave alone. */
  readonly evaluated: readonly Key[];
}

export const fits = ({ mistakes }: Outcome): boolean => !mistakes.some(breaksSchema);

const isListed = ({ keyword }: Mistake): boolean => keyword === 'enum' || keyword === 'const';

/** The branch that the data was likely meant for: the right discriminator value, most keys known, fewest mistakes. */
function nearestBranch(datum: Datum, outcomes: readonly Outcome[]): Outcome[] {
  const isWrongDiscriminator = (mistake: Mistake): boolean =>
    isListed(mistake) && mistake.path.length === datum.path.length + 1;
  const distance = ({ mistakes, evaluated }: Outcome): number =>
    mistakes.length + 3 * mistakes.filter(isWrongDiscriminator).length - new Set(evaluated).size;
  const least = Math.min(...outcomes.map(distance));
  return outcomes.filter((outcome) => distance(outcome) === least);
}

function withoutFit(datum: Datum, schema: Node, keyword: string, outcomes: readonly Outcome[]): Outcome {
  const failure = (says: string): Outcome => ({
    mistakes: [mistakeIn(datum, schema, keyword, says)],
    evaluated: [...datum.entries.keys()],
  });
  const own = ({ mistakes }: Outcome): Mistake[] => mistakes.filter(({ path }) => path.length === datum.path.length);
  const ofRightType = outcomes.filter((outcome) => !own(outcome).some((mistake) => mistake.keyword === 'type'));
  if (!ofRightType.length) {
    const types = outcomes.flatMap(own).flatMap((mistake) => typesOf(mistake.schema.value) ?? []);
    return failure(types.length ? `must be ${typesInWords(types)}, not ${datum.shown}` : 'is not allowed');
  }
  if (ofRightType.length > 1 && !datum.entries.size && ofRightType.every((outcome) => own(outcome).some(isListed))) {
    const values = ofRightType.flatMap(own).flatMap((mistake) => listedValues(mistake.schema.value) ?? []);
    const names = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
    return failure(`must be ${listOf(names, 'or', 8)}, not ${datum.shown}`);
  }
  const [nearest, ...rivals] = nearestBranch(datum, ofRightType);
  const wording = ({ mistakes }: Outcome): string => JSON.stringify(mistakes.map(({ path, says }) => [path, says]));
  if (nearest && rivals.every((rival) => wording(rival) === wording(nearest))) return nearest;
  return failure(`fits none of the ${outcomes.length} schemas under \`${keyword}\``);
}

/** The outcome of an `anyOf` or `oneOf`, from those of its branches. */
export function unionOutcome(datum: Datum, schema: Node, keyword: string, outcomes: readonly Outcome[]): Outcome {
  const fitting = outcomes.filter(fits);
  const [first] = fitting;
  if (!first) return withoutFit(datum, schema, keyword, outcomes);
  const evaluated = fitting.flatMap((outcome) => outcome.evaluated);
  // As text, "1" is both a number and a string.
  if (keyword === 'oneOf' && fitting.length > 1 && !datum.isText) {
    const says = `fits ${fitting.length} of the schemas under \`oneOf\`, and may fit only one`;
    return { mistakes: [mistakeIn(datum, schema, keyword, says, 'Add what tells them apart')], evaluated };
  }
  return { mistakes: fitting.some(({ mistakes }) => !mistakes.length) ? [] : first.mistakes, evaluated };
}
