import { InputError } from '../../../errors.ts';
import type { ErrorShares } from '../../../model/hermite/model.ts';
import { fitShares } from '../../../model/hermite/reml.ts';
import { followUp, type Trajectory } from '../../../model/study.ts';
import type { Plan } from '../../plan.ts';

export interface RobustSettings extends ErrorShares {
  knotYears: number;
  /** Which of the three came from the internal study, and not from the plan. */
  estimated: Record<keyof ErrorShares | 'knotYears', boolean>;
}

/** Rounded down, so that the shares stay below 1 together, and a plan that quotes them gives the very same run. */
function rounded(share: number): number {
  return Math.floor(share * 1e4) / 1e4;
}

/** Fills in what the plan leaves to the data. `file` names the internal study in errors. */
export function resolveRobust(
  internal: readonly Trajectory[],
  given: Plan['robust'] = {},
  file: string,
): RobustSettings {
  const estimated = {
    subjectShare: given.subjectShare === undefined,
    noiseShare: given.noiseShare === undefined,
    knotYears: given.knotYears === undefined,
  };
  const estimate = (): ErrorShares => {
    const fit = fitShares(internal, given);
    if (fit) return fit;
    throw new InputError(
      `${file}: the internal study has too few patients or repeated visits, or varies too little, to estimate the robust model's shares. ` +
        'Give "robust.subjectShare" and "robust.noiseShare" in the plan, or use the published model.',
      { file, setting: 'robust' },
    );
  };
  let fitted: ErrorShares | undefined;
  return {
    subjectShare: given.subjectShare ?? rounded((fitted ??= estimate()).subjectShare),
    noiseShare: given.noiseShare ?? rounded((fitted ?? estimate()).noiseShare),
    knotYears: given.knotYears ?? followUp(internal),
    estimated,
  };
}
