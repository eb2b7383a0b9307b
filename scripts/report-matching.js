// The reporter for `npm test -- --name`. It is Node's `spec` without a line for each test that the name leaves out,
// and it fails a run in which the name matches no test.
import { Readable } from 'node:stream';
import { spec } from 'node:test/reporters';

/** Node 20 reports a test that does not match as skipped. Node 24 reports a file without a match as passed. */
const isLeftOut = ({ skip, name }) => skip === 'test name does not match pattern' || name.endsWith('.test.js');

export default async function* reportMatching(events) {
  let matches = 0;
  async function* matching() {
    // A test's start is held back until its result says whether to show it.
    const starts = [];
    for await (const event of events) {
      const { type, data } = event;
      if (type === 'test:start') starts.push(event);
      else if (type === 'test:pass' && isLeftOut(data)) starts.pop();
      else if (type === 'test:pass' || type === 'test:fail') {
        if (data.details.type !== 'suite' || data.skip) matches++;
        yield* [...starts.splice(0), event];
      } else yield event;
    }
  }
  yield* Readable.from(matching()).pipe(new spec());
  if (matches > 0) return;
  yield 'No test has that name.\n';
  process.exitCode = 1;
}
