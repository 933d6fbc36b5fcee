import { takesOneStudy } from '../data/external-studies.ts';
import { InputError } from '../errors.ts';
import { message } from '../messages/message.ts';
import type { MoreEvidence } from '../model/study.ts';

/** Refuses, under a model that takes one external study of patients, evidence that it would pool or pass over. */
export function checkOneStudy({ externalNames: names = [], summaries = [] }: MoreEvidence, model: string): void {
  if (!takesOneStudy({ model }) || (names.length < 2 && summaries.length === 0)) return;
  if (names.length === 0) throw new InputError(message('needs-external-patients', { model }));
  const published = summaries.map(({ name }) => name);
  throw new InputError(message('which-sole-study', { model, names, published }), { choices: names });
}
