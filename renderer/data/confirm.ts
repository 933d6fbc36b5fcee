import type { FileDescription } from '../../core/actions/read/describe-data.ts';
import { differencesBetween, valueAt } from '../../core/differences.ts';

/** The plan key of one file's setting. */
export function keyOf({ settingsKey }: FileDescription, key: string): string {
  return `${settingsKey}.${key}`;
}

/** The edits that write down what has so far only been guessed from the names. */
export function confirmations(file: FileDescription): { key: string; value: unknown }[] {
  if (file.preview?.grid) return [];
  return differencesBetween({}, file.preview?.reading)
    .filter(({ key }) => valueAt(file.settings, key) === undefined)
    .map(({ key, after }) => ({ key: keyOf(file, key), value: after }));
}

/** The edit that names the outcome after a parameter of the internal study, where its file gives a name. */
export function naming({ role, preview }: FileDescription, code?: string): { key: string; value: unknown }[] {
  const parameters = role === 'data' || role === 'internal' ? (preview?.parameters ?? []) : [];
  const chosen = parameters.length === 1 ? parameters[0] : parameters.find((parameter) => parameter.code === code);
  return chosen?.outcome ? [{ key: 'outcome', value: chosen.outcome }] : [];
}
