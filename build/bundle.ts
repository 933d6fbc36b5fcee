import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { build, type InlineConfig } from 'vite';
import manifest from '../package.json' with { type: 'json' };

const root = resolve(import.meta.dirname, '..');
const common = { root, configFile: false, logLevel: 'warn' } satisfies InlineConfig;

// Runtime dependencies stay in node_modules; the many small modules of the rest load faster as one bundle.
await build({
  ...common,
  define: { 'process.env.NODE_ENV': '"production"' },
  ssr: { noExternal: true, external: [...Object.keys(manifest.dependencies), 'electron'] },
  build: {
    ssr: true,
    target: 'node24',
    outDir: 'out/node',
    rolldownOptions: {
      input: {
        cli: 'core/hosts/cli/main.ts',
        worker: 'core/hosts/worker.ts',
        'electron-main': 'electron/main.ts',
        'electron-core': 'electron/core-process.ts',
        'electron-worker': 'electron/worker-process.ts',
      },
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});

// A sandboxed preload must be one CommonJS file.
await build({
  ...common,
  build: {
    outDir: 'out/preload',
    minify: false,
    lib: { entry: 'electron/preload.ts', formats: ['cjs'], fileName: () => 'preload.cjs' },
    rolldownOptions: { external: ['electron'] },
  },
});

await build({
  ...common,
  root: resolve(root, 'renderer'),
  base: './',
  plugins: [vue()],
  build: {
    outDir: '../out/renderer',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1500,
    modulePreload: { polyfill: false },
  },
});
