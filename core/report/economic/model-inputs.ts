import type { Reach } from '../../analysis/checks/basis.ts';
import type { CycleStates, Traces } from '../../analysis/checks/health-states.ts';
import type { Message } from '../../messages/message.ts';
import type { Layout } from './layout.ts';
import type { ModelScenario } from './scenarios.ts';

export interface ScenarioInputs extends ModelScenario {
  reach: Reach;
  idleWaning?: Message;
  /** By cycle. */
  deterministic: CycleStates<number>[];
  /** The exported draws, in batches. */
  traces: Traces[];
}

/** All that an economic model takes from a dossier. */
export interface ModelInputs extends Omit<Layout, 'scenarios'> {
  scenarios: ScenarioInputs[];
  /** About how many numbers the draws' sheets hold, if they leave out repeated shares. */
  cells: number;
  /** Where every share of every draw would be too much for Excel, one that repeats the last is left out. */
  omitsRepeats: boolean;
}

export const hasResponse = ({ deterministic }: ScenarioInputs): boolean => deterministic[0].responding !== undefined;
