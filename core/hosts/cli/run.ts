import { prepareProblem } from '../../analysis/problem.ts';
import { runAnalysis } from '../../analysis/run-analysis.ts';
import { buildDataSet } from '../../data/data-set.ts';
import { inclusionTable, numericalErrorText, trendTable } from '../../report/result-tables.ts';
import { Project } from '../../store/project.ts';
import { saveRun } from '../../store/runs.ts';
import { readPlan, readSources } from './inputs.ts';
import { parseOptions, required, SWITCH, TEXT } from './options.ts';
import { print, printJson, printWarnings, textTable, wrapped } from './terminal.ts';
import { withWork } from './with-work.ts';

const OPTIONS = {
  data: TEXT,
  internal: TEXT,
  external: TEXT,
  plan: TEXT,
  parameter: TEXT,
  project: TEXT,
  workers: TEXT,
  evidence: SWITCH,
  json: SWITCH,
};

export async function main(args: string[]): Promise<number> {
  const { values: flags } = parseOptions(args, OPTIONS);
  const path = required(flags.project, 'project');
  const { runId, plan, output } = await withWork(flags.workers, async (work) => {
    const plan = readPlan(flags);
    const sources = readSources(flags);
    const data = buildDataSet(sources, plan);
    prepareProblem(data, plan);
    const project = Project.open(path);
    try {
      const started = performance.now();
      const output = await runAnalysis(data, plan, work);
      return {
        plan,
        output,
        runId: saveRun(project, { sources, plan, output, milliseconds: performance.now() - started }),
      };
    } finally {
      project.close();
    }
  });

  const { result, logEvidence } = output;
  if (flags.json) printJson({ runId, ...result, logEvidence: flags.evidence ? logEvidence : undefined });
  else {
    print(
      textTable(inclusionTable(result)),
      textTable(trendTable(result, plan)),
      wrapped(numericalErrorText(result)),
      `Saved as run ${runId} in ${path}\nResult hash ${result.resultHash}`,
    );
  }
  printWarnings(result.warnings);
  return 0;
}
