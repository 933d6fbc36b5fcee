import type * as z from 'zod';
import { checkHandlers } from './handlers/checks.ts';
import { dataHandlers } from './handlers/data.ts';
import { exportHandlers } from './handlers/export.ts';
import { planHandlers } from './handlers/plan.ts';
import { projectHandlers } from './handlers/project.ts';
import { qualifyHandlers } from './handlers/qualify.ts';
import { recordHandlers } from './handlers/record.ts';
import { runHandlers } from './handlers/runs.ts';
import { simulationHandlers } from './handlers/simulation.ts';

/** Everything that a window can ask of the core, under Electron and in the browser alike. */
export const HANDLERS = {
  ...projectHandlers,
  ...dataHandlers,
  ...planHandlers,
  ...runHandlers,
  ...recordHandlers,
  ...exportHandlers,
  ...checkHandlers,
  ...simulationHandlers,
  ...qualifyHandlers,
};

type Handlers = typeof HANDLERS;
export type RequestName = keyof Handlers;
export type InputOf<Name extends RequestName> = z.input<Handlers[Name]['schema']>;
export type OutputOf<Name extends RequestName> = Awaited<ReturnType<Handlers[Name]['handle']>>;
