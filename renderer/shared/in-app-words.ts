import { FILE_FIELD_LABELS, STEP_LABELS } from '../../core/report/data-labels.ts';
import { withSettingLabels } from '../../core/report/plan-settings.ts';

const [FIELDS, STEPS] = [FILE_FIELD_LABELS, STEP_LABELS].map((labels) => new Map(Object.entries(labels)));

/** The core's messages name plan keys and flags, which the screens know by their labels. */
export function inAppWords(message: string): string {
  return withSettingLabels(message)
    .replace('Give --parameter, or set', 'Set')
    .replace(', with --reason on the command line', '')
    .replace(/"(\w+)" step\b/g, (whole, key: string) => (STEPS.has(key) ? `“${STEPS.get(key)}” step` : whole))
    .replace(/"data\.([\w.]+)"/g, (whole, key: string) => (FIELDS.has(key) ? `“${FIELDS.get(key)}”` : whole));
}
