/** Where a fault lies, so that a screen can point at it. `setting` is the plan key that would settle it. */
export interface Place {
  file?: string;
  /** Which of a run's files it is, since two may share a name. */
  role?: string;
  row?: number;
  column?: string;
  setting?: string;
  /** The values that the setting can take in this file. */
  choices?: string[];
  /** The cell that a preparation step would have to name. */
  text?: string;
}

/** Something the user can put right. The message names the place and the cure, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly place: Place;

  constructor(message: string, place: Place = {}, options?: ErrorOptions) {
    super(message, options);
    this.place = place;
  }
}

/** An error in a file, led by its place: `data.csv, row 7, column "value": …`. */
export function errorAt(place: Place, message: string): InputError {
  const parts = [place.file, place.row && `row ${place.row}`, place.column && `column ${quoted(place.column)}`];
  return new InputError(`${parts.filter(Boolean).join(', ')}: ${message}`, place);
}

/** The user stopped the work. */
export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

/** Users' text inside a message: short, and with control characters spelt out. */
export function quoted(text: string | number | null): string {
  const whole = String(text ?? '');
  return JSON.stringify(whole.length > 60 ? `${whole.slice(0, 57)}…` : whole);
}

export function quotedList(texts: Iterable<string>, most = 8): string {
  const all = [...texts];
  return all.slice(0, most).map(quoted).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code that Node and SQLite put on their errors, such as `ENOENT`; empty when there is none. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
