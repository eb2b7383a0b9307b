import { fork } from 'node:child_process';

const HEAP_MEGABYTES = 4096;
const MINUTES_EACH = 30;

function start(library) {
  const worker = fork(new URL('worker.js', import.meta.url), [library], {
    execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
  });
  // A worker that cannot be written to has ended, and `ask` reports that.
  return worker.on('error', () => {});
}

/** The worker's result for a job, or one that says how the worker ended. */
function ask(worker, job) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => worker.kill('SIGKILL'), MINUTES_EACH * 60_000);
    function settle(result) {
      clearTimeout(timer);
      worker.off('message', settle).off('exit', crashed);
      resolve(result);
    }
    function crashed(code, signal) {
      const how = worker.killed ? `It took over ${MINUTES_EACH} minutes.` : `The worker ended with ${signal ?? code}.`;
      settle({ hasCrashed: true, failures: { crash: { count: 1, examples: [how] } }, warnings: {}, seconds: 0 });
    }
    worker.on('message', settle).on('exit', crashed).send(job);
  });
}

/** Hands the jobs, in order, to long-lived processes. One that dies is replaced, and costs only its own job. */
export async function runJobs(jobs, { workers, library, onResult }) {
  const queue = jobs.values();
  async function work() {
    let worker;
    for (const job of queue) {
      worker ??= start(library);
      const result = await ask(worker, job);
      if (result.hasCrashed) worker = undefined;
      onResult(job, result);
    }
    worker?.disconnect();
  }
  await Promise.all(Array.from({ length: workers }, work));
}
