// Loaded into each timed process, to hand its peak memory and CPU time to the benchmark on descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
