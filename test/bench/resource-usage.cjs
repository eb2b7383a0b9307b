// Loaded into each timed process, to hand its peak memory and CPU time to the benchmark on descriptor 3.
const { readFileSync, writeSync } = require('node:fs');

/** In kilobytes. On Linux, `maxRSS` is never less than the size of the benchmark's own process when it forked. */
function peakMemory() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

process.on('exit', () => writeSync(3, JSON.stringify({ ...process.resourceUsage(), maxRSS: peakMemory() })));
