import { Multimap } from '../../collections/multimap.js';
import type { Change } from '../../document/tree/changes.js';
import { isArray, isObject, type Json, type Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { toPointer } from '../../document/tree/pointer.js';
import { toJsonPath } from '../../overlay/query-spelling.js';
import { compileSelector, type Selector } from '../../overlay/select.js';
import type { Observer, StepObserver } from '../../pipeline/build.js';
import type { Plan } from '../../pipeline/file/plan.js';
import type { Step } from '../../pipeline/file/steps.js';
import type { RunOptions } from '../../pipeline/public-types.js';
import { type Outcome, Run } from '../../pipeline/run.js';
import type { ExplainedChange, ExplainedStep, Explanation, PageRenderer } from './explanation.js';
import { itemsByOutput } from './items-by-output.js';
import { StepChanges } from './step-changes.js';

export interface ExplainOptions extends Pick<RunOptions, 'only' | 'vars'> {
  /** A JSONPath query for the nodes whose history is wanted. */
  readonly at?: string | undefined;
  readonly page?: { readonly file: string; readonly render: PageRenderer } | undefined;
}

const prefixesOf = (path: Path): string[] =>
  Array.from({ length: path.length + 1 }, (_, length) => toPointer(path.slice(0, length)));

/** A test for the paths at, inside or around the selected nodes. */
function touching(selected: readonly Path[]): (path: Path) => boolean {
  const [exact, around] = [new Set(selected.map(toPointer)), new Set(selected.flatMap(prefixesOf))];
  return (path) => around.has(toPointer(path)) || prefixesOf(path).some((pointer) => exact.has(pointer));
}

function labelOf({ options, stage }: Step): string {
  const main = isObject(options) ? options[stage.definition?.main ?? 'module'] : options;
  return (isArray(main) ? main : [main])
    .filter((part) => typeof part === 'string' || typeof part === 'number')
    .join(', ');
}

/** Follows the build of one input. */
class Trace implements Observer {
  readonly #plan: Plan;
  readonly #run: Run;
  readonly #selector: Selector | undefined;
  #input: Json | undefined;
  /** By output; the shared stages are under `undefined`. */
  readonly #steps = new Multimap<string | undefined, ExplainedStep>();
  readonly #results = new Map<string | undefined, Json | undefined>();
  hasMatched = false;

  constructor(plan: Plan, run: Run, selector: Selector | undefined) {
    this.#plan = plan;
    this.#run = run;
    this.#selector = selector;
  }

  get input(): Json | undefined {
    return this.#input;
  }

  read(document: Json): void {
    this.#input = document;
    this.#results.set(undefined, document);
  }

  #select(document: Json): Path[] {
    const paths = this.#selector?.select(document) ?? [];
    this.hasMatched ||= paths.length > 0;
    return paths;
  }

  #relevant(changes: Change[], before: Json, after: Json): Change[] {
    if (!this.#selector) return changes;
    const [wasSelected, isSelected] = [touching(this.#select(before)), touching(this.#select(after))];
    return changes.filter(
      ({ kind, path, pathBefore }) => wasSelected(pathBefore) || (kind !== 'removed' && isSelected(path)),
    );
  }

  step(step: Step, output: string | undefined, before: Json): StepObserver {
    const { files, log } = this.#run;
    const [reasons, earlier] = [new StepChanges(step.name, before, files), log.entries.length];
    const done = (after: Json | undefined): void => {
      const changes =
        after === undefined
          ? []
          : reasons.describe(this.#relevant(reasons.changes(after), before, after), after, log.entries.slice(earlier));
      const explained = {
        stage: step.name,
        label: labelOf(step),
        place: files.cite(step.place),
        changes,
        hasFailed: after === undefined,
      };
      this.#steps.add(output, explained);
      this.#results.set(output, after);
    };
    return { explain: reasons.explain, done };
  }

  #resultOf(name: string | undefined): Json | undefined {
    const output = this.#plan.outputs.find((one) => one.name === name);
    return this.#results.has(name) || !output ? this.#results.get(name) : this.#resultOf(output.from);
  }

  explanation(only: readonly string[] | undefined): Explanation {
    const { files } = this.#run;
    const input = this.#input ?? null;
    const wanted = new Set(only ?? this.#plan.outputs.map(({ name }) => name));
    for (const name of wanted) wanted.add(this.#plan.outputs.find((output) => output.name === name)?.from ?? name);
    const outputs = this.#plan.outputs.filter(({ name }) => wanted.has(name));
    const written = (path: Path): ExplainedChange => ({
      kind: 'written',
      path: toJsonPath(path),
      values: '',
      reason: files.cite(locate(input, path)),
    });
    return {
      input: files.display(this.#plan.input),
      written: this.#selector && this.#select(input).map(written),
      shared: this.#steps.get(undefined),
      outputs: outputs.map(({ name, file, from }) => ({
        name,
        file: files.display(file),
        from,
        steps: this.#steps.get(name),
        hasFailed: this.#resultOf(name) === undefined,
      })),
      items: () =>
        itemsByOutput(
          input,
          outputs.map(({ name }) => this.#resultOf(name)),
        ),
    };
  }
}

/** `explain`: runs a pipeline without writing its outputs, and tells what each stage did. */
export async function explain(
  pipeline: string,
  { only, vars, at, page }: ExplainOptions,
): Promise<{ explanations: Explanation[]; outcome: Outcome }> {
  const traces: Trace[] = [];
  let selector: Selector | undefined;
  const observe = (plan: Plan): Trace => traces[traces.push(new Trace(plan, run, selector)) - 1] as Trace;
  const run: Run = new Run({ only, vars, observe });
  if (at !== undefined) selector = await run.log.attempt(() => compileSelector(at), { isCall: true });
  await run.add(pipeline);
  await run.build();
  const explanations = traces.map((trace) => trace.explanation(only));
  const first = traces[0]?.input;
  if (selector && first !== undefined && !traces.some(({ hasMatched }) => hasMatched)) {
    const { reason, remedy } = selector.explainMiss(first);
    run.log.report.warning({
      code: 'overlay/unmatched',
      message: `${at} matches nothing at any stage: ${reason}.`,
      remedy,
    });
  }
  const diagnostics = run.log.entries.map(({ diagnostic }) => diagnostic);
  const file = page && traces.length ? { path: page.file, text: page.render(explanations, diagnostics) } : undefined;
  return { explanations, outcome: await run.finishWith(file) };
}
