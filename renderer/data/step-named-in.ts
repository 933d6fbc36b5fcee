import type { Step } from '../../core/data/settings.ts';
import { STEP_LABELS } from '../../core/report/data-labels.ts';
import type { WireError } from '../../core/wire-error.ts';

/** The first preparation step that a fault offers as its cure. */
export function stepNamedIn(fault?: WireError): Step['step'] | undefined {
  const named = [...(fault?.message.matchAll(/"(\w+)" step\b/g) ?? [])].map(([, name]) => name);
  return named.find((name): name is Step['step'] => Object.hasOwn(STEP_LABELS, name));
}
