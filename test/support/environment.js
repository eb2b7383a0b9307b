// `yaml` reads `process.env` for every token, and a plain object answers far sooner than the system does.
process.env = { ...process.env };
// No test speaks TLS, and Node would read these certificates at the start of every command. `npm test` empties it too.
delete process.env.NODE_EXTRA_CA_CERTS;
