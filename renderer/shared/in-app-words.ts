import { PLAN_SETTINGS } from '../../core/report/plan-settings.ts';
import { FILE_FIELD_LABELS, STEP_LABELS } from '../data/labels.ts';

const FIELDS = new Map([
  ...PLAN_SETTINGS.map(({ key, label }) => [key, label] as const),
  ...Object.entries(FILE_FIELD_LABELS).map(([key, label]) => [`data.${key}`, label] as const),
]);

/** The core's messages name plan keys and flags, which the screens know by their labels. */
export function inAppWords(message: string): string {
  return message
    .replace('Give --parameter, or set', 'Set')
    .replace(', with --reason on the command line', '')
    .replace('set "standardise" to null', 'switch “Standardise” off')
    .replace(/"(\w+)" step\b/g, (whole, key: string) =>
      Object.hasOwn(STEP_LABELS, key) ? `“${STEP_LABELS[key as keyof typeof STEP_LABELS]}” step` : whole,
    )
    .replace(/"(\w+(?:\.\w+)+|plateauYears|draws|seed)"/g, (whole, key: string) =>
      FIELDS.has(key) ? `“${FIELDS.get(key)}”` : whole,
    );
}
