import type { Chart } from '../charts/chart.ts';
import { drawChart, setPlatformAPI, type Drawing } from '../charts/draw.ts';
import { CHARACTER_WIDTH } from '../charts/option.ts';
import { PRINT_CHART } from '../charts/theme.ts';

const WIDTH = 660;

// Without a canvas ECharts assumes Arial's widths, which are too narrow for the embedded font.
// It takes the width of a Chinese character for the height of a line.
setPlatformAPI({
  measureText: (text) => ({ width: PRINT_CHART.fontSize * (text === '国' ? 1.2 : text.length * CHARACTER_WIDTH) }),
});

export function printChart(chart: Chart, isConfidential = false): Drawing {
  return drawChart(chart, isConfidential ? { ...PRINT_CHART, background: PRINT_CHART.marked } : PRINT_CHART, WIDTH);
}
