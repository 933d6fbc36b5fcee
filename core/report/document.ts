import type { Message } from '../messages/message.ts';
import type { Chart } from './charts/chart.ts';
import { withMedianNote, type ReportTable } from './table.ts';

/** The one model behind the screens, the terminal and every appendix. It is plain data, and all its text is literal. */

export interface ReportFigure {
  /** Names the saved image. */
  id: string;
  title: string;
  chart: Chart;
  note?: string;
}

/** What a block gives away. A figure that is confidential in one section is then marked wherever it is repeated. */
export type Topic = 'data' | 'plan' | 'selection' | 'estimates' | 'simulation';

export type Block = (
  | { kind: 'paragraph' | 'command'; text: string }
  | { kind: 'warning'; text: string; message?: Message }
  | { kind: 'list'; items: string[] }
  | { kind: 'table'; table: ReportTable }
  | { kind: 'figure'; figure: ReportFigure }
) & {
  discloses?: Topic[];
  isConfidential?: boolean;
  /** The analyst's own words on a section of the dossier. */
  isCommentary?: boolean;
  /** Set on the table that takes the place of a redacted table or figure. */
  standsFor?: 'table' | 'figure';
  /** Too long for pages: only a workbook holds it. */
  isForSheets?: boolean;
  caption?: { series: 'Table' | 'Figure'; number: number };
};

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
  /** What becomes confidential when this section is. */
  topics?: Topic[];
  /** The checks and scenarios that it shows, which may have been run after the analysis was signed. */
  runIds?: number[];
}

/** What the analyst types may quote anything. */
export const ALL_TOPICS: Topic[] = ['data', 'plan', 'selection', 'estimates', 'simulation'];

export function disclosing(topics: readonly Topic[], block: Block): Block {
  return { ...block, discloses: [...(block.discloses ?? []), ...topics] };
}

export const paragraph = (text: string): Block => ({ kind: 'paragraph', text });
export const warning = (text: string): Block => ({ kind: 'warning', text });
export const command = (text: string): Block => ({ kind: 'command', text });
export const list = (items: string[]): Block => ({ kind: 'list', items });
export const table = (content: ReportTable): Block => ({ kind: 'table', table: withMedianNote(content) });
export const figure = (content: ReportFigure): Block => ({ kind: 'figure', figure: content });

export const forPages = (blocks: readonly Block[]): Block[] => blocks.filter(({ isForSheets }) => !isForSheets);
