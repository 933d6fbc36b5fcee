import type { SimulationResult } from '../../analysis/simulation/result.ts';
import { simulationSections } from '../../report/simulation/sections.ts';
import { print, printable, printJson, textBlocks } from './terminal.ts';

export function printSimulation(
  { result, runId }: { result: SimulationResult; runId?: number },
  { json, project = '' }: { json?: boolean; project?: string },
): void {
  if (json) return printJson({ runId, ...result });
  const saved = runId === undefined ? '' : `Saved as run ${runId} in ${printable(project)}\n`;
  print(
    ...simulationSections(result).flatMap(({ title, blocks }) => [title, ...textBlocks(blocks)]),
    `${saved}Result hash  ${result.resultHash}`,
  );
}
