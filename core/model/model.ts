import type { Curve } from './curve.ts';
import type { Priors } from './priors.ts';

/** What an engine needs to know besides the data. */
export interface Model {
  curve: Curve;
  priors: Priors;
}
