import * as z from 'zod';
import { readView } from '../../actions/read/views.ts';
import { executeRun } from '../../actions/run/execute.ts';
import { estimateSimulationSeconds, simulationOrder, type SimulationOrder } from '../../actions/run/simulate.ts';
import { commonPlanSchema } from '../../analysis/common-plan.ts';
import { MODEL_NAMES } from '../../analysis/models/lookup.ts';
import type { Plan } from '../../analysis/plan.ts';
import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { simulationSections } from '../../report/simulation/sections.ts';
import { defineRequest, idField } from '../define-request.ts';
import type { Session } from '../session.ts';

/** The request is checked where the order is made, which words its faults. */
const study = {
  request: z.unknown(),
  parentId: idField.optional(),
  model: z.enum(MODEL_NAMES).optional(),
  engine: commonPlanSchema.shape.engine.unwrap().optional(),
  seed: z.int().optional(),
};

function orderOf(
  { project }: Session,
  { request, parentId, ...settings }: z.output<z.ZodObject<typeof study>>,
): SimulationOrder {
  return simulationOrder(project, request, { parentId, changes: settings as Partial<Plan> });
}

export const simulationRequests = {
  estimateSimulation: defineRequest(study, (session, input) =>
    session.runJob('simulation', 'Timing a pilot', (work) =>
      estimateSimulationSeconds(session.project, orderOf(session, input), work, session.workers),
    ),
  ),

  startSimulation: defineRequest(study, (session, input) =>
    session.runJob(
      'simulation',
      'Simulation',
      async (work) => (await executeRun(session.project, orderOf(session, input), work)).runId,
    ),
  ),

  readSimulation: defineRequest({ runId: idField }, ({ project }, { runId }) =>
    simulationSections(readView<SimulationResult>(project, runId).result),
  ),
};
