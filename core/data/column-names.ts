import type { ColumnRole, FileSettings, TimeUnit } from './settings.ts';
import { folded, type Cell } from './table.ts';

/** For each role, groups of names from the surest to the loosest. Two columns in one group are a question. */
const NAMES: Record<Exclude<ColumnRole, 'time'>, string[][]> = {
  study: [['study'], ['studyid', 'studyname', 'source', 'cohort', 'trial']],
  subject: [
    ['usubjid'],
    ['subject', 'subjectid', 'subjid', 'patient', 'patientid', 'patid', 'participant', 'participantid'],
    ['id'],
  ],
  value: [
    ['value', 'aval'],
    ['result', 'outcome', 'measurement'],
  ],
  visitDate: [['visitdate', 'adt', 'sampledate', 'assessmentdate'], ['date']],
  treatmentDate: [['treatmentdate', 'trtsdt', 'dosedate', 'dosingdate', 'infusiondate', 'indexdate']],
};

const UNIT_WORDS: [TimeUnit, RegExp][] = [
  ['years', /^(years?|yrs?|y)$/],
  ['months', /^(months?|mos?|mths?|m)$/],
  ['weeks', /^(weeks?|wks?|w)$/],
  ['days', /^(days?|d)$/],
];

/** Words that may stand beside a unit in a time column's name. Any other word makes it something else, like an age. */
const TIME_WORDS =
  /^(time|t|visit|study|follow|up|followup|elapsed|in|since|from|after|post|treatment|dose|infusion|baseline)$/;

function wordsOf(name: Cell): string[] {
  return folded(String(name ?? '').replace(/([a-z])([A-Z][a-z])/g, '$1 $2')).match(/\p{L}+|\d+/gu) ?? [];
}

function unitOfWord(word: string): TimeUnit | undefined {
  return UNIT_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}

/** The unit that a time column's name states: `week`, `Time (days)`, `ADY`. Plain `time` means years by contract. */
export function timeUnitOf(name: Cell): TimeUnit | undefined {
  const words = wordsOf(name);
  const joined = words.join('');
  if (joined === 'time') return 'years';
  if (joined === 'ady' || joined === 'studyday') return 'studyDays';
  const rest = words.filter((word) => !TIME_WORDS.test(word));
  const isLoneLetter = words.length === 1 && joined.length === 1;
  return rest.length === 1 && !isLoneLetter ? unitOfWord(rest[0]) : undefined;
}

/** The columns whose names suggest a role, from the surest group that has any. */
export function columnsNamedFor(role: ColumnRole, columns: readonly Cell[]): number[] {
  const where = (matches: (name: Cell) => boolean): number[] =>
    columns.flatMap((name, index) => (matches(name) ? [index] : []));
  if (role === 'time') {
    const adam = where((name) => folded(name) === 'ady');
    return adam.length > 0 ? adam : where((name) => timeUnitOf(name) !== undefined);
  }
  // A unit in brackets, as in "Value (%)", does not change the role.
  const key = (name: Cell): string => wordsOf(String(name ?? '').replace(/[([].*/, '')).join('');
  return NAMES[role].map((group) => where((name) => group.includes(key(name)))).find((found) => found.length > 0) ?? [];
}

export interface VisitName {
  time: number;
  /** Absent for a bare number. */
  unit?: TimeUnit;
  /** The rest of the name, which says what was measured. */
  measure: string;
}

/** A wide layout's column name: `Week 4`, `FIX_M6`, `12 months`, `Baseline` or a bare number. */
export function visitOf(name: Cell): VisitName | undefined {
  const text = folded(name);
  const rest = (part: string): string =>
    wordsOf(part)
      .filter((word) => !/^(at|visit|value)$/.test(word))
      .join(' ');
  if (/(^|[^a-z])baseline($|[^a-z])/.test(text) && !/\d/.test(text)) {
    return { time: 0, unit: 'years', measure: rest(text.replace('baseline', '')) };
  }
  const parts = /^(\D*?)((?:(?<![a-z])-)?\d+(?:[.,]\d+)?)(\D*)$/.exec(text);
  if (!parts) return undefined;
  const time = Number(parts[2].replace(',', '.'));
  const before = wordsOf(parts[1]);
  const after = wordsOf(parts[3]);
  if (before.length + after.length === 0) return { time, measure: '' };
  const leading = unitOfWord(before.at(-1) ?? '');
  const unit = leading ?? unitOfWord(after[0] ?? '');
  const others = leading ? [...before.slice(0, -1), ...after] : [...before, ...after.slice(1)];
  return unit && { time, unit, measure: rest(others.join(' ')) };
}

/** How much a row looks like the header: the number of its cells that name something this product reads. */
export function headerScore(row: readonly Cell[], settings: FileSettings): number {
  const given = new Set([...Object.values(settings.columns ?? {}), ...Object.keys(settings.visits ?? {})].map(folded));
  const roles = ['study', 'subject', 'time', 'value', 'visitDate', 'treatmentDate'] as const;
  const texts = new Set(row.slice(0, 500).filter((cell) => typeof cell === 'string' && cell.length < 200));
  return [...texts].filter(
    (cell) =>
      given.has(folded(cell)) || roles.some((role) => columnsNamedFor(role, [cell]).length > 0) || visitOf(cell)?.unit,
  ).length;
}
