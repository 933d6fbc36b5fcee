import { drawChart } from '../../core/report/charts/draw.ts';
import { LIGHT_CHART } from '../../core/report/charts/theme.ts';
import type { ReportFigure } from '../../core/report/document.ts';
import { download } from '../shared/download.ts';

const WIDTH = 760;
const PNG_SCALE = 3;

/** Always on white and at one size, since a saved chart is meant for a document. */
export async function saveChart({ id, chart }: ReportFigure, format: 'svg' | 'png'): Promise<void> {
  const { svg, width, height } = drawChart(chart, LIGHT_CHART, WIDTH);
  if (format === 'svg') return download(`${id}.svg`, new Blob([svg], { type: 'image/svg+xml' }));
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${id}.png`, await canvas.convertToBlob());
}
