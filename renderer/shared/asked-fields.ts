import type { Form } from '../../core/analysis/checks/fields.ts';
import type { Waning } from '../../core/analysis/checks/scenario.ts';

export function askedFields({ fields }: Form, values: Form['values']): Form['fields'] {
  const wanes = ((values.waning as Waning | undefined)?.kind ?? 'none') !== 'none';
  return fields.filter(({ needsWaning }) => !needsWaning || wanes);
}

/** Which way an outcome wanes is never guessed. Empty when the form needs no such answer. */
export function unanswered(form: Form | undefined, values: Form['values']): string {
  const field = form && askedFields(form, values).find(({ key, needsWaning }) => needsWaning && !values[key]);
  return field ? `The plan does not say which values are better. Choose under “${field.label}”.` : '';
}
