import type { FileSettings } from './settings.ts';

/**
 * A saved run is always read again by the edition of the reader that first read it, so that it replays. Whatever
 * changes the numbers read from a file, or refuses a file that was read, is listed here under a new edition. A new
 * warning or a new format needs none.
 */
const CORRECTED_IN = {
  /** Names from SDTM and REDCap, and names with footnote marks or R's spelling. */
  columnNames: 2,
  rowNames: 2,
  twoRowHeaders: 2,
  /** Raised and struck-out text, merged outcome cells, number formats and placeholder results. */
  cellsAsSeen: 2,
  /** Rows that are not patients, columns that split the data, and codes for visits. */
  guards: 2,
  /** Units beside a number or in a column of their own. */
  units: 2,
  /** Limits in a column of text, under a DTYPE, or as special missing values. */
  belowLimit: 2,
  treatmentDateOnce: 2,
  /** Labels such as "external A" are studies of their own. */
  severalStudies: 3,
};

/** That of the runs which record none. */
export const FIRST_EDITION = 1;
export const CURRENT_EDITION = Math.max(...Object.values(CORRECTED_IN));

export function corrects({ edition = CURRENT_EDITION }: FileSettings, correction: keyof typeof CORRECTED_IN): boolean {
  return edition >= CORRECTED_IN[correction];
}
