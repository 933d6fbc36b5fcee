import { errorAt } from '../../errors.ts';
import { quoted, quotedList } from '../../wording.ts';
import { folded } from '../table.ts';

/** The sheet or data set to read: the one asked for, or the only one that looks like patient data. */
export function chooseTable(file: string, kind: string, names: string[], likely: string[], wanted?: string): string {
  const place = { file, setting: 'table', choices: names };
  if (wanted !== undefined) {
    const found = names.find((name) => folded(name) === folded(wanted));
    if (found === undefined)
      throw errorAt(place, `there is no ${kind} ${quoted(wanted)}. Set "data.table" to one of ${quotedList(names)}.`);
    return found;
  }
  if (names.length === 0) throw errorAt({ file }, `there is no ${kind} with anything in it. Export the data again.`);
  if (names.length === 1) return names[0];
  if (likely.length === 1) return likely[0];
  throw errorAt(place, `which ${kind} holds the data? Set "data.table" to one of ${quotedList(names)}.`);
}
