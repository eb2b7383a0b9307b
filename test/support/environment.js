// `yaml` reads `process.env` for every token, and a plain object is much faster to read than the real one.
process.env = { ...process.env };
// No test needs them, and Node would read these certificates at the start of every command. `npm test` empties it too.
delete process.env.NODE_EXTRA_CA_CERTS;
// The tests' servers are on this machine, and a proxy that a test has not started must not be asked for them.
for (const name of Object.keys(process.env)) if (/^(?:https?|no)_proxy$/i.test(name)) delete process.env[name];
