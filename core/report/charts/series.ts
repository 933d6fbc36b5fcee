import type { CustomSeriesOption, MarkAreaComponentOption, SeriesOption } from 'echarts';
import { unmarked } from '../confidentiality/spans.ts';
import type { BarChart, Mark, Series } from './chart.ts';
import { colourOf, type ChartTheme } from './theme.ts';

const STROKES = {
  line: { width: 2.4 },
  dashed: { width: 2, type: 'dashed' },
  thin: { width: 1.1, opacity: 0.8 },
  faint: { width: 0.8, opacity: 0.3 },
  steps: { width: 1.4 },
  linePoints: { width: 1.8 },
} as const;

function shadedBand(band: NonNullable<Series['band']>, colour: string): CustomSeriesOption {
  const outline = [...band.map(([x, lower]) => [x, lower]), ...band.map(([x, , upper]) => [x, upper]).reverse()];
  return {
    type: 'custom',
    silent: true,
    z: 2,
    // The whole outline is the data, so that the axes make room for it; the first item draws it.
    data: outline,
    renderItem: ({ dataIndex }, api) =>
      dataIndex > 0
        ? undefined
        : {
            type: 'polygon',
            shape: { points: outline.map((point) => api.coord(point)) },
            style: { fill: colour, opacity: 0.2 },
          },
  };
}

function errorBars(band: NonNullable<Series['band']>, colour: string): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    z: 3,
    data: band,
    encode: { x: 0, y: [1, 2] },
    renderItem: ({ dataIndex }, api) => {
      const [x, lower, upper] = band[dataIndex];
      const [left, bottom] = api.coord([x, lower]);
      const [, top] = api.coord([x, upper]);
      const points = [bottom, top].flatMap((y) => [0, -3, 3, 0].map((offset) => [left + offset, y]));
      return { type: 'polyline', shape: { points }, style: { stroke: colour, fill: 'none', lineWidth: 1.3 } };
    },
  };
}

export function lineSeries(
  { name, colour, style = 'line', points, band }: Series,
  theme: ChartTheme,
  range?: readonly number[],
): SeriesOption[] {
  const color = colourOf(colour, theme);
  // Clipping costs a layer of its own, which is slow to turn into a picture.
  const needsClip = (rows: readonly number[][]): boolean =>
    !!range && rows.some(([, ...ys]) => ys.some((y) => y < range[0] || y > range[1]));
  const common = {
    clip: needsClip(points),
    name: name || undefined,
    data: points,
    silent: true,
    itemStyle: { color, opacity: 1 },
  };
  const drawn: SeriesOption =
    style === 'points' || style === 'dots'
      ? { ...common, type: 'scatter', symbolSize: style === 'dots' ? 3 : 7, z: 5 }
      : {
          ...common,
          type: 'line',
          step: style === 'steps' && 'middle',
          symbol: 'circle',
          symbolSize: style === 'linePoints' ? 6 : 3,
          // A patient with one visit has no line.
          showSymbol: style === 'linePoints' || points.length === 1,
          lineStyle: { color, ...STROKES[style] },
          z: style === 'faint' || style === 'thin' ? 1 : 4,
        };
  if (!band) return [drawn];
  return [
    drawn,
    { ...(style === 'points' || style === 'linePoints' ? errorBars : shadedBand)(band, color), clip: needsClip(band) },
  ];
}

export function barSeries({ bars }: BarChart, theme: ChartTheme): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    data: bars.map(({ from, to }, k) => [from, to, k]),
    encode: { x: [0, 1], y: 2 },
    renderItem: ({ dataIndex }, api) => {
      const { from, to, at, colour } = bars[dataIndex];
      const [start, y] = api.coord([from, dataIndex]);
      const [end] = api.coord([to, dataIndex]);
      const height = at === undefined ? 16 : 2;
      const style = { fill: colourOf(colour, theme) };
      const shape = { x: Math.min(start, end), y: y - height / 2, width: Math.max(1.5, Math.abs(end - start)), height };
      if (at === undefined) return { type: 'rect', shape, style };
      const point = { cx: api.coord([at, dataIndex])[0], cy: y, r: 4.5 };
      return {
        type: 'group',
        children: [
          { type: 'rect', shape, style },
          { type: 'circle', shape: point, style },
        ],
      };
    },
  };
}

/** As a share of the time at which the shading starts. */
const ROOM_BEFORE_END = 0.55;

export function markSeries(marks: readonly Mark[], theme: ChartTheme, top: 'start' | 'end' = 'end'): SeriesOption[] {
  if (marks.length === 0) return [];
  const end = marks.find(({ isEnd }) => isEnd);
  // Upright marks after the first, or near the shading's label, are labelled along the line, so that none collide.
  const hasRoomAbove = (x: number, k: number): boolean => k === 0 && x < ROOM_BEFORE_END * (end?.x ?? Infinity);
  const data = marks.map(({ x, y, label, isEnd }, k) => ({
    // In a small panel, which has no room for a label, the shading is enough.
    ...(isEnd && label === '' && { lineStyle: { opacity: 0 } }),
    ...(x === undefined ? { yAxis: y } : { xAxis: x }),
    label: {
      formatter: () => (isEnd ? '' : unmarked(label)),
      position: x !== undefined && hasRoomAbove(x, k) ? top : ('insideEndTop' as const),
    },
  }));
  const label = { color: theme.text, fontSize: theme.fontSize - 1, textBorderWidth: 0 };
  const lineStyle = { color: theme.axis, type: 'dashed', width: 1.2 } as const;
  const markLine = { silent: true, symbol: 'none', precision: 8, label, lineStyle, data };
  const markArea: MarkAreaComponentOption | undefined = end && {
    silent: true,
    itemStyle: { color: theme.axis, opacity: 0.1 },
    label: { ...label, formatter: () => end.label, position: ['100%', -theme.fontSize - 4], align: 'right' },
    data: [[{ xAxis: end.x }, { xAxis: Infinity }]],
  };
  return [{ type: 'line', data: [], markLine, markArea }];
}
