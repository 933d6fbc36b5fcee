import { writeSync } from 'node:fs';
import { inputsFor } from '../../core/actions/run/execute.ts';
import { computationOf } from '../../core/analysis/computations.ts';
import { startAttempt } from '../../core/store/attempts.ts';
import { importSource, readDraft } from '../../core/store/drafts.ts';
import { UNLOCKED } from '../../core/store/locks.ts';
import { saveRun } from '../../core/store/runs.ts';
import { addUser, listUsers, signRun } from '../../core/store/signatures.ts';
import { inlineWork } from '../support/analyse.ts';
import { PASSWORD, projectWithData, runDraft, SMALL_ROWS } from '../support/project.ts';
import { csvOf, sourceOf } from '../support/trial.ts';

// Imports, runs and signs until it is killed, and prints the fingerprint after each step that it reports as saved.

const project = projectWithData(process.argv[2]);
const report = (step) => writeSync(1, `${step} ${project.head().hash}\n`);
if (listUsers(project).length === 0) addUser(project, 'Test Author', PASSWORD);
const specification = {
  ...readDraft(project),
  kind: 'analysis',
  request: null,
  parentId: null,
  label: 'Analysis',
  standing: UNLOCKED,
  software: {},
};
const computed = await computationOf('analysis').compute(inputsFor(project, specification), inlineWork());
report('ready');

for (let round = 0; ; round++) {
  // Many quick saves, so that most kills fall inside a transaction and not in the arithmetic.
  for (let k = 0; k < 15; k++) {
    importSource(project, sourceOf(csvOf(SMALL_ROWS) + '\n'.repeat(20_000 + round * 15 + k), `${process.pid}.csv`));
    report('import');
    const runId = saveRun(project, startAttempt(project, specification), specification, computed, 1);
    report('run');
    if (k === 7) signRun(project, runId, 'Test Author', 'author', PASSWORD);
    report('sign');
  }
  await runDraft(project);
  report('run');
}
