import * as z from 'zod';
import type { Plan } from '../../analysis/plan.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { simulationSections } from '../../report/sections/simulation.ts';
import { executeRun } from '../execute.ts';
import { handler, idField } from '../handler.ts';
import { readView } from '../read-views.ts';
import type { Session } from '../session.ts';
import { estimateSimulationSeconds, simulationOrder, type SimulationOrder } from '../simulate.ts';

/** The request is checked where the order is made, which words its faults. */
const study = {
  request: z.unknown(),
  parentId: idField.optional(),
  model: z.enum(['published', 'robust']).optional(),
  engine: z.enum(['exact', 'mcmc']).optional(),
  seed: z.int().optional(),
};

function orderOf(
  { project }: Session,
  { request, parentId, ...settings }: z.output<z.ZodObject<typeof study>>,
): SimulationOrder {
  return simulationOrder(project, request, { parentId, changes: settings as Partial<Plan> });
}

export const simulationHandlers = {
  estimateSimulation: handler(study, (session, input) =>
    session.runJob('simulation', 'Timing a pilot', (work) =>
      estimateSimulationSeconds(session.project, orderOf(session, input), work, session.workers),
    ),
  ),

  startSimulation: handler(study, (session, input) =>
    session.runJob(
      'simulation',
      'Simulation',
      async (work) => (await executeRun(session.project, orderOf(session, input), work)).runId,
    ),
  ),

  readSimulation: handler({ runId: idField }, ({ project }, { runId }) =>
    simulationSections(readView<SimulationResult>(project, runId).result),
  ),
};
