// What a projection, the draws and the economic model's workbook each say of their assumptions.
import type { Reach } from '../../analysis/checks/basis.ts';
import type { Scenario } from '../../analysis/checks/scenario.ts';
import type { Plan } from '../../analysis/plan.ts';
import { message, type Message } from '../../messages/message.ts';
import type { Assumptions, Tail } from '../../model/forecast/assumptions.ts';
import { axisOf } from '../../time-axis.ts';
import { describeWaning } from './analysis.ts';

const TAIL_MEANINGS: Record<Tail, string> = {
  flat: '',
  continues: 'each patient’s late trend continues, and ',
  fades: 'each patient’s late trend fades away, and ',
};

/** Where the data end, where assumption begins, and what is assumed. */
export function describeReach(
  reach: Reach,
  scenario: Scenario,
  plan: Plan,
  { tail = 'flat' }: Assumptions = {},
): string {
  const axis = axisOf(plan);
  const start = tail === 'flat' ? `the plateau at ${axis.at(reach.assumedFrom)}` : axis.at(reach.assumedFrom, 3);
  return `Its data end at ${axis.at(reach.to, 3)}. Past ${start} it is an assumption, not an estimate: ${TAIL_MEANINGS[tail]}${describeWaning(scenario, plan)}.`;
}

function idleCause(
  { waning, waningDirection = 'down', horizonYears }: Scenario,
  { plateauYears }: Plan,
): 'horizon' | 'level' | 'up' | 'down' {
  if (horizonYears <= plateauYears) return 'horizon';
  return waning.kind === 'floor' ? 'level' : waningDirection;
}

/** Wherever waning may be no loss of effect. */
export function waningCautions(scenario: Scenario, plan: Plan, isIdle = false): Message[] {
  if (scenario.waning.kind === 'none') return [];
  const isUp = scenario.waningDirection === 'up';
  const { better } = plan;
  const cautions = [];
  if (scenario.isDirectionAssumed) cautions.push(message('waning-direction-assumed', { isUp }));
  if (isIdle) cautions.push(message('waning-idle', { cause: idleCause(scenario, plan) }));
  else if (better && isUp === (better === 'higher')) cautions.push(message('waning-improves', { better }));
  return cautions;
}
