import type { Stage } from '../stage-interface/define-stage.js';
import type { CustomStage } from '../stage-interface/public-types.js';

/** For a stage that needs only the public API, and is written as a user's is. */
async function fromPublicApi<Options>(module: Promise<{ default: CustomStage<Options> }>): Promise<{ default: Stage }> {
  const { builtInStage } = await import('../stage-interface/custom-stage.js');
  return { default: builtInStage((await module).default) };
}

/** The built-in stages. Each is loaded, with its libraries, only when a pipeline uses it. */
export const STAGES: Readonly<Record<string, () => Promise<{ default: Stage }>>> = {
  join: () => import('../stages/join/index.js'),
  overlay: () => import('../stages/overlay.js'),
  strip: () => import('../stages/strip/index.js'),
  experimental: () => import('../stages/experimental/index.js'),
  prune: () => fromPublicApi(import('../stages/prune.js')),
  rename: () => import('../stages/rename/index.js'),
  replace: () => import('../stages/replace/index.js'),
  'expand-enums': () => import('../stages/expand-enums/index.js'),
  'inline-schemas': () => import('../stages/inline-schemas/index.js'),
  'array-formats': () => fromPublicApi(import('../stages/array-formats.js')),
  compression: () => import('../stages/compression.js'),
  'custom-security': () => import('../stages/custom-security.js'),
  downgrade: () => import('../stages/downgrade.js'),
  upgrade: () => import('../stages/upgrade.js'),
  dereference: () => import('../stages/dereference.js'),
  sort: () => import('../stages/sort/index.js'),
  target: () => import('../stages/target/index.js'),
  compatibility: () => import('../stages/compatibility/index.js'),
  validate: () => import('../stages/validate/index.js'),
};
