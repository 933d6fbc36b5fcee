/** Charts as plain data. `chartOption` turns them into ECharts options, for the screens and the appendices alike. */

/** An index into the colour-blind-safe palette, which repeats after eight, or a neutral grey. */
export type Colour = number | 'grey';

export interface Series {
  /** Series that share a name share an entry in the legend. An empty name has none. */
  name: string;
  colour: Colour;
  /** `faint` and `thin` suit many overlapping lines, such as patients or traces; `steps` suits histograms. */
  style?: 'line' | 'dashed' | 'thin' | 'faint' | 'steps' | 'points' | 'linePoints';
  points: [x: number, y: number][];
  /** Shaded under a line; drawn as error bars on `points` and `linePoints`. */
  band?: [x: number, lower: number, upper: number][];
  /** The patient that this line belongs to. */
  subject?: string;
}

/** A labelled reference line, upright at `x` or level at `y`. */
export interface Mark {
  x?: number;
  y?: number;
  label: string;
}

export interface LineChart {
  kind: 'lines';
  xLabel: string;
  yLabel: string;
  series: Series[];
  marks?: Mark[];
  /** Whatever lies outside is cut off. Without it, the axis spans all the series. */
  yRange?: [number, number];
  /** All values are positive, and equal ratios get equal heights. It needs a `yRange`. */
  isLogScale?: boolean;
  decimals: number;
}

/** Level bars, from the top down. */
export interface BarChart {
  kind: 'bars';
  valueLabel: string;
  /** One with an estimate `at` is drawn as a point on a thin line. */
  bars: { name: string; from: number; to: number; at?: number; colour: Colour }[];
  mark?: { x: number; label: string };
  range?: [number, number];
  decimals: number;
}

export type Chart = LineChart | BarChart;
