#!/usr/bin/env bash
# Installs the package as a user would, from a tarball and from git, and runs the examples with it.
# It needs the registry, so it is not part of `npm test`.
set -euo pipefail
root="$(cd "$(dirname "$0")/../.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$scratch" >/dev/null)
for source in "$scratch"/oaspipe-*.tgz "git+file://$root"; do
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
  echo "installed from $source: the examples give their output"
done
