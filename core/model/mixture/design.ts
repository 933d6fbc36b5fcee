import type { Studies, StudyName, Trajectory } from '../study.ts';
import { basisOf, DEPARTURE_SIZE, type Basis } from './basis.ts';
import { scheduleOf, type Schedule, type VisitTable } from './scatter.ts';
import type { MixtureSpec } from './spec.ts';

/** A study's visits. A row holds the course's basis, the departure's (zeros in the trial), and last the value. */
export interface StudyDesign extends VisitTable {
  patients: number;
  schedule: Schedule;
  /** The power to which its likelihood is raised. */
  weight: number;
}

/** The data, laid out once for everything that a fit computes. */
export interface Design extends Record<StudyName, StudyDesign> {
  spec: MixtureSpec;
  basis: Basis;
}

export function designOf(spec: MixtureSpec, studies: Studies, externalWeight = 1): Design {
  const basis = basisOf(spec);
  const width = basis.courseSize + DEPARTURE_SIZE + 1;
  const layOut = (patients: readonly Trajectory[], canDepart: boolean, weight: number): StudyDesign => {
    const schedule = scheduleOf(spec, patients);
    const rows = new Float64Array(width * schedule.logClocks.length);
    let row = 0;
    for (const { times, values } of patients) {
      for (let k = 0; k < times.length; k++, row += width) {
        basis.course(times[k], rows, row);
        if (canDepart) basis.departure(times[k], rows, row + basis.courseSize);
        rows[row + width - 1] = values[k];
      }
    }
    return { patients: patients.length, schedule, width, rows, weight };
  };
  return {
    spec,
    basis,
    internal: layOut(studies.internal, false, 1),
    external: layOut(studies.external, true, externalWeight),
  };
}

export function withoutExternal(design: Design): Design {
  return { ...design, external: designOf(design.spec, { internal: [], external: [] }).external };
}
