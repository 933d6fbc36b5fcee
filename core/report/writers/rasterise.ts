import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { PRINT_CHART } from '../charts/theme.ts';
import { eastAsianFontFile, fontFile, hasEastAsian } from './fonts.ts';

let started: Promise<void> | undefined;

/** ECharts gives even an unclipped line a clip, taller than the chart. Each costs a layer, and together seconds. */
function withoutIdleClips(svg: string): string {
  const idle = new Set([...svg.matchAll(/<clipPath id="(\w+)">\s*<path d="M[\d.]+ -/g)].map(([, id]) => id));
  return svg.replace(/ clip-path="url\(#(\w+)\)"/g, (whole, id: string) => (idle.has(id) ? '' : whole));
}

export async function rasterise(svg: string, zoom: number): Promise<Uint8Array> {
  await (started ??= initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  const files = [fontFile('DejaVuSans'), ...(hasEastAsian(svg) ? [eastAsianFontFile()] : [])];
  const font = { fontBuffers: files.map((file) => readFileSync(file)), defaultFontFamily: PRINT_CHART.fontFamily };
  const renderer = new Resvg(withoutIdleClips(svg), { font, fitTo: { mode: 'zoom', value: zoom } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
