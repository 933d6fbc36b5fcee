import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { companionOf, MODEL_LABELS, MODEL_NAMES, underModel, type ModelName } from '../models/lookup.ts';
import type { CheckDefinition } from './definition.ts';
import type { Fields } from './fields.ts';

const FIELDS = {
  model: {
    kind: 'choice',
    flag: 'model',
    label: 'Model',
    choices: MODEL_LABELS,
    schema: z.enum(MODEL_NAMES).optional(),
  },
} satisfies Fields;

export const otherModel: CheckDefinition<{ model: ModelName }> = {
  title: 'Other model',
  purpose: () => 'Runs the same plan under another model, and sets the two side by side.',
  fields: FIELDS,
  defaults: ({ plan }) => ({ model: companionOf(plan.model) }),
  analyses({ plan }, { model }) {
    if (model === plan.model) throw new InputError(`This analysis already uses the ${model} model. Choose another.`);
    return [{ label: 'Other model', plan: underModel(plan, model) }];
  },
};
