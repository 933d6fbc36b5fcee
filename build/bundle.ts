import { resolve } from 'node:path';
import { build } from 'vite';
import manifest from '../package.json' with { type: 'json' };

const root = resolve(import.meta.dirname, '..');

// Runtime dependencies stay in node_modules; the many small modules of the rest load faster as one bundle.
await build({
  root,
  configFile: false,
  logLevel: 'warn',
  ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
  build: {
    ssr: true,
    target: 'node24',
    outDir: 'out/node',
    rolldownOptions: {
      input: { cli: 'core/hosts/cli/main.ts', worker: 'core/hosts/worker.ts' },
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
