// Loaded into each timed process, to hand its peak memory to the benchmark on descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));
