import { drawChart, setPlatformAPI, type Drawing } from '../chart-library.ts';
import { CHARACTER_WIDTH } from '../chart-option.ts';
import { PRINT_CHART } from '../chart-theme.ts';
import type { Chart } from '../chart.ts';

const WIDTH = 660;

// Without a canvas ECharts assumes Arial's widths, which are too narrow for the embedded font.
// It takes the width of a Chinese character for the height of a line.
setPlatformAPI({
  measureText: (text) => ({ width: PRINT_CHART.fontSize * (text === '国' ? 1.2 : text.length * CHARACTER_WIDTH) }),
});

export function printChart(chart: Chart): Drawing {
  return drawChart(chart, PRINT_CHART, WIDTH);
}
