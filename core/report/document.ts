import type { Chart } from './chart.ts';
import type { ReportTable } from './table.ts';

/** The one model behind the screens, the terminal and every appendix. It is plain data, and all its text is literal. */

export interface ReportFigure {
  /** Names the saved image. */
  id: string;
  title: string;
  chart: Chart;
  note?: string;
}

export type Block =
  | { kind: 'paragraph' | 'warning' | 'command'; text: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'table'; table: ReportTable }
  | { kind: 'figure'; figure: ReportFigure };

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

export const paragraph = (text: string): Block => ({ kind: 'paragraph', text });
export const warning = (text: string): Block => ({ kind: 'warning', text });
export const command = (text: string): Block => ({ kind: 'command', text });
export const list = (items: string[]): Block => ({ kind: 'list', items });
export const table = (content: ReportTable): Block => ({ kind: 'table', table: content });
export const figure = (content: ReportFigure): Block => ({ kind: 'figure', figure: content });
