#!/usr/bin/env bash
# Downgrades two real descriptions, and compiles the types that openapi-typescript makes of them.
# That tool needs TypeScript 5, so it is installed apart from the project.
set -euo pipefail
root="$(cd "$(dirname "$0")/../.." && pwd)"
data="${OASPIPE_TEST_DATA:?set it to the folder with real/}"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

cd "$scratch"
echo '{ "private": true }' >package.json
npm install --silent --no-audit --no-fund openapi-typescript@7 typescript@5
for name in openai museum; do
  for profile in exact codegen; do
    printf 'input: %s\noutput: api.json\nstages: [{downgrade: {to: "3.0", profile: %s}}, validate]\n' \
      "$data/real/$name/openapi.yaml" "$profile" >pipeline.yaml
    node "$root/dist/bundle/cli.js" run --quiet
    REDOCLY_TELEMETRY=off npx openapi-typescript api.json --output api.ts >/dev/null
    npx tsc --noEmit --strict api.ts
    echo "$name, profile $profile: the types compile"
  done
done
