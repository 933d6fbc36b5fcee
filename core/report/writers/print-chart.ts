import { drawChart, setPlatformAPI, type Drawing } from '../chart-library.ts';
import { CHARACTER_WIDTH } from '../chart-option.ts';
import { PRINT_CHART } from '../chart-theme.ts';
import type { Chart } from '../chart.ts';

const WIDTH = 660;

// Without a canvas ECharts assumes Arial's widths, which are too narrow for the embedded font.
setPlatformAPI({ measureText: (text) => ({ width: text.length * PRINT_CHART.fontSize * CHARACTER_WIDTH }) });

export function printChart(chart: Chart): Drawing {
  return drawChart(chart, PRINT_CHART, WIDTH);
}
