import type { ModelDefinition } from './definition.ts';
import { mixtureModel } from './mixture/definition.ts';
import { publishedModel } from './published.ts';
import { robustModel } from './robust.ts';

/** Every model, by the name that a plan calls it. Nothing else lists them. */
export const MODELS = {
  published: publishedModel,
  mixture: mixtureModel,
  robust: robustModel,
} satisfies Record<string, ModelDefinition>;
