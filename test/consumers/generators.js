// Each generator writes its code into a folder. `main` is the file with the types; `typeOf` names a schema's type in it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const exportedType = (name, exported) => exported.type(name);

async function heyApi(input, folder, plugin) {
  const { createClient } = await import('@hey-api/openapi-ts');
  await createClient({ input, output: folder, plugins: [plugin], logs: { level: 'silent', file: false } });
}

export const GENERATORS = {
  'openapi-typescript': {
    main: 'api.ts',
    typeOf: (name) => `api.components['schemas'][${JSON.stringify(name)}]`,
    async generate(input, folder) {
      const { default: generate, astToString } = await import('openapi-typescript');
      writeFileSync(join(folder, 'api.ts'), astToString(await generate(pathToFileURL(input), { silent: true })));
    },
  },
  'hey-api': {
    main: 'types.gen.ts',
    typeOf: exportedType,
    generate: (input, folder) => heyApi(input, folder, { name: '@hey-api/typescript', enums: 'javascript' }),
  },
  'hey-api-zod': {
    main: 'zod.gen.ts',
    isZod: true,
    typeOf: (name, exported) => `${exported.value(`z${name}`)}['_input']`,
    generate: (input, folder) => heyApi(input, folder, { name: 'zod', compatibilityVersion: 3 }),
  },
  orval: {
    main: 'api.ts',
    typeOf: exportedType,
    async generate(input, folder) {
      const { generate } = await import('orval');
      await generate({ input, output: { target: join(folder, 'api.ts'), client: 'fetch' } }, folder);
    },
  },
  'swagger-typescript-api': {
    main: 'api.ts',
    typeOf: exportedType,
    async generate(input, folder) {
      const { generateApi } = await import('swagger-typescript-api');
      const spec = JSON.parse(readFileSync(input, 'utf8'));
      const { files } = await generateApi({ spec, output: false, silent: true });
      // The generated `@ts-nocheck` would turn the type checks off.
      writeFileSync(join(folder, 'api.ts'), files[0].fileContent.replace('// @ts-nocheck', ''));
    },
  },
};
