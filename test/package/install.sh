#!/usr/bin/env bash
# Installs the package as a user would, from a tarball and from git, and uses each part of it.
# It needs the registry, so it is not part of `npm test`.
set -euo pipefail
root="$(cd "$(dirname "$0")/../.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$scratch" >/dev/null)
# A repository of its own has the files as they are now, committed or not.
mkdir "$scratch/repository"
tar -C "$root" --exclude=.git --exclude=node_modules --exclude=dist -cf - . | tar -C "$scratch/repository" --no-same-owner -xf -
git -C "$scratch/repository" init --quiet
git -C "$scratch/repository" add --all
git -C "$scratch/repository" -c user.name=oaspipe -c user.email=oaspipe@example.invalid commit --quiet --message oaspipe

for source in "$scratch"/oaspipe-*.tgz "git+file://$scratch/repository"; do
  project="$(mktemp -d "$scratch/project.XXXX")"
  cd "$project"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund --allow-git=all "$source"
  cp -R "$root/examples" .
  for example in examples/*; do
    rm -rf "$example/dist"
    npx oaspipe run --quiet "$example/pipeline.yaml"
    diff -r "$example/dist" "$example/expected"
  done
  cp examples/overlay/openapi.yaml .
  npx oaspipe init openapi.yaml
  npx oaspipe run --quiet
  npx oaspipe run --quiet --check --format sarif >/dev/null
  npx oaspipe explain --html page.html
  npx oaspipe overlay diff openapi.yaml examples/overlay/expected/openapi.yaml >diff.yaml
  npx oaspipe overlay apply openapi.yaml diff.yaml builtin:remove-servers >/dev/null
  npx oaspipe compatibility openapi.yaml dist/public.yaml >/dev/null
  test -f node_modules/oaspipe/pipeline.schema.json
  cp "$root/test/package/consumer.mts" .
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 consumer.mts
  node consumer.mjs
  echo "installed from $source: every command and entry point works"
done
