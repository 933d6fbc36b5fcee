import { CONFIDENTIAL_COLOUR } from '../confidentiality/spans.ts';
import type { Colour } from './chart.ts';

export interface ChartTheme {
  background: string;
  text: string;
  axis: string;
  grid: string;
  grey: string;
  /** Behind what is confidential. */
  marked: string;
  palette: string[];
  fontFamily: string;
  fontSize: number;
}

const SCREEN_FONT = { fontFamily: 'Segoe UI, Helvetica Neue, Arial, sans-serif', fontSize: 12 };

/** After Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. */
export const LIGHT_CHART: ChartTheme = {
  ...SCREEN_FONT,
  background: '#ffffff',
  text: '#27323c',
  axis: '#7b8794',
  grid: '#e8ecef',
  grey: '#77828d',
  marked: `#${CONFIDENTIAL_COLOUR}`,
  palette: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#5e3c99', '#222222'],
};

export const DARK_CHART: ChartTheme = {
  ...SCREEN_FONT,
  background: '#1b2229',
  text: '#d9e0e6',
  axis: '#8593a1',
  grid: '#2c353e',
  grey: '#93a0ac',
  marked: '#17484d',
  palette: ['#56b4e9', '#f58536', '#2cc99b', '#e29ac2', '#f0d442', '#3d86c6', '#b2a1e6', '#f2f2f2'],
};

export const PRINT_CHART: ChartTheme = { ...LIGHT_CHART, fontFamily: 'DejaVu Sans', fontSize: 11 };

export function colourOf(colour: Colour, { grey, palette }: ChartTheme): string {
  return colour === 'grey' ? grey : palette[colour % palette.length];
}
