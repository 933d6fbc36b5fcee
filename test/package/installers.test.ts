import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const config = JSON.parse(read('build/electron-builder.json'));
const validate = (candidate) => validateConfiguration(candidate, { isEnabled: false });

test('the installers’ configuration fits electron-builder’s schema, and names files that exist', async () => {
  await validate(config);
  await expect(validate({ ...config, nsis: { perMachin: false } })).rejects.toThrow(/perMachin/);
  const paths = [
    config.icon,
    config.extraMetadata.main,
    config.mac.entitlements,
    ...config.extraResources.map((item) => item.from ?? item),
  ];
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('the bill of materials lists bundled and installed libraries, each under a permissive licence', () => {
  const { components } = JSON.parse(read('out/sbom.cdx.json'));
  expect(components.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['zod', 'echarts', 'element-plus', 'better-sqlite3', 'pdfkit', 'electron']),
  );
  const permissive = /^\(?(MIT|ISC|Apache-2\.0|BSD-[23]-Clause|0BSD|Unlicense|BlueOak-1\.0\.0)\b/;
  const others = components.filter(({ licenses }) => !permissive.test(licenses[0].license.name));
  // Each of these is discussed in docs/installing.md.
  expect(others.map(({ name }) => name).sort()).toEqual(['@resvg/resvg-wasm', 'buffers', 'dejavu-fonts-ttf']);
  expect(read('out/THIRD-PARTY-LICENSES.txt')).toMatch(/echarts 6[^=]*Apache License/);
});
