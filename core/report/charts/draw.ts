import { CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkAreaComponent, MarkLineComponent } from 'echarts/components';
import { init, setPlatformAPI, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Chart } from './chart.ts';
import { chartHeight, chartOption } from './option.ts';
import type { ChartTheme } from './theme.ts';

// Only the parts of ECharts that the charts use, which halves what the app must load.
use([
  LineChart,
  ScatterChart,
  CustomChart,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  SVGRenderer,
]);

export { init, setPlatformAPI };

export interface Drawing {
  svg: string;
  width: number;
  height: number;
}

export function drawChart(chart: Chart, theme: ChartTheme, width: number): Drawing {
  const height = chartHeight(chart, theme, width);
  const instance = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    instance.setOption(chartOption(chart, theme, width));
    // ECharts numbers its instances and styles, which would make equal charts differ.
    const names = new Map<string, string>();
    const svg = instance
      .renderToSVGString()
      .replace(/<style[^]*?<\/style>/, '')
      .replace(/<[^>]+>/g, (tag) =>
        tag.replace(/ (class|ecmeta_\w+)="[^"]*"/g, '').replace(/zr\d+-c\d+/g, (name) => {
          if (!names.has(name)) names.set(name, `clip${names.size}`);
          return names.get(name) as string;
        }),
      );
    return { svg, width, height };
  } finally {
    instance.dispose();
  }
}
