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

/**
 * What a block gives away. A figure that is confidential in one section is then marked wherever it is repeated.
 * `text` is whatever the analyst typed, which is confidential whenever anything is, until they clear it.
 */
export type Topic = 'data' | 'plan' | 'selection' | 'estimates' | 'simulation' | 'text';

export type Block = (
  | { kind: 'paragraph' | 'command'; text: string }
  | { kind: 'warning'; text: string; message?: Message; remedy?: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'table'; table: ReportTable }
  | { kind: 'figure'; figure: ReportFigure }
) & {
  discloses?: Topic[];
  /** Of a table or a figure. In words, each confidential piece is marked by itself. */
  isConfidential?: boolean;
  /** All of its words are the analyst's. */
  isTyped?: boolean;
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
  /** The section that it is chosen, and made confidential, with. */
  partOf?: string;
  /** What becomes confidential when this section is. */
  topics?: Topic[];
  /** The checks and scenarios that it shows, which may have been run after the analysis was signed. */
  runIds?: number[];
}

/** Only these can enter an appendix, so nothing is printed until it has said what it gives away. */
export type DeclaredBlock = Block & { discloses: Topic[] };
export type DeclaredSection = Omit<Section, 'blocks'> & { blocks: DeclaredBlock[] };

/** For what may quote anything, such as the trail. */
export const ALL_TOPICS: Topic[] = ['data', 'plan', 'selection', 'estimates', 'simulation', 'text'];

export function disclosing(topics: readonly Topic[], block: Block): DeclaredBlock {
  return { ...block, discloses: [...(block.discloses ?? []), ...topics] };
}

/** Gives a section its topics, and has each of its blocks disclose them and `others`. */
export function about(section: Section, topics: Topic[], others: Topic[] = []): DeclaredSection {
  return { ...section, topics, blocks: section.blocks.map((block) => disclosing([...topics, ...others], block)) };
}

/** For the product's own fixed words, which are the same in every project. */
export const disclosingNothing = (block: Block): DeclaredBlock => disclosing([], block);

export const paragraph = (text: string): Block => ({ kind: 'paragraph', text });
export const warning = (text: string): Block => ({ kind: 'warning', text });
export const command = (text: string): Block => ({ kind: 'command', text });
export const list = (items: string[]): Block => ({ kind: 'list', items });
export const table = (content: ReportTable): Block => ({ kind: 'table', table: withMedianNote(content) });
export const figure = (content: ReportFigure): Block => ({ kind: 'figure', figure: content });

export const forPages = (blocks: readonly Block[]): Block[] => blocks.filter(({ isForSheets }) => !isForSheets);
