import type { ModelDefinition } from './definition.ts';
import { publishedModel } from './published.ts';
import { robustModel } from './robust.ts';

/** Every model, by the name that a plan calls it. Nothing else lists them. */
export const MODELS = {
  published: publishedModel,
  robust: robustModel,
} satisfies Record<string, ModelDefinition>;
