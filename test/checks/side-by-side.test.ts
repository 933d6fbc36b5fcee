import { afterAll, expect, test } from 'vitest';
import { runSeveral } from '../../core/actions/run/several.ts';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { analysisTasks } from '../../core/analysis/tasks.ts';
import { CancelledError, InputError } from '../../core/errors.ts';
import { inlineRunner } from '../../core/jobs/inline-runner.ts';
import { Work } from '../../core/jobs/work.ts';
import { unsavedAttempts } from '../../core/store/attempts.ts';
import { readDraft } from '../../core/store/drafts.ts';
import { listRuns } from '../../core/store/runs.ts';
import { UNLOCKED } from '../../core/store/standing.ts';
import { scratchFolder } from '../support/cli.ts';
import { projectWithData, runDraft, SMALL_PLAN, verify } from '../support/project.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

const CHANGES = { later: { plateauYears: 7 }, earlier: { plateauYears: 5 }, mixture: { model: 'mixture' } };

async function prepared(name, changes = CHANGES) {
  const project = projectWithData(scratch.path(`${name}.base`));
  const { runId: parentId } = await runDraft(project);
  const { inputs } = readDraft(project);
  const analyses = Object.entries(changes).map(([label, change]) => ({
    order: { inputs, plan: resolvePlan({ ...SMALL_PLAN, ...change }), label, parentId, standing: UNLOCKED },
  }));
  return { project, analyses };
}

/** Claims this many workers, and notes each whole analysis that it is given. */
function watchedWork(size, options) {
  const inline = inlineRunner(analysisTasks);
  const wholes = [];
  const run = (job, ...rest) => {
    if (job.name === 'wholeAnalysis') wholes.push(job.input.model);
    return inline.run(job, ...rest);
  };
  return { wholes, work: new Work({ size, run }, options) };
}

const labelsIn = (project) => listRuns(project).map(({ label }) => label);

test('analyses that each had a worker are saved in order, replay as identical, and are not run twice', async () => {
  const { project, analyses } = await prepared('whole');
  const { wholes, work } = watchedWork(2);
  expect(await runSeveral(project, analyses, work)).toEqual([2, 3, 4]);
  expect(await runSeveral(project, analyses, work)).toEqual([2, 3, 4]);
  expect(wholes).toEqual(['mixture', 'published', 'published']);
  expect(labelsIn(project)).toEqual(['Analysis', 'later', 'earlier', 'mixture']);
  project.close();
  const { replays } = await verify(project.path, { replay: true });
  expect(replays.map(({ outcome }) => outcome)).toEqual(Array(4).fill('identical'));
});

test('with more workers than analyses, each is shared among them', async () => {
  const { project, analyses } = await prepared('shared', { later: CHANGES.later, earlier: CHANGES.earlier });
  const { wholes, work } = watchedWork(3);
  expect(await runSeveral(project, analyses, work)).toEqual([2, 3]);
  expect(wholes).toEqual([]);
  project.close();
});

test('one that is refused is recorded as failed, and the rest are saved', async () => {
  const { project, analyses } = await prepared('refused', {
    narrow: {
      standardise: { untilWeek: 1 },
      prepare: [{ step: 'window', fromYear: 1, reason: 'Leaves nothing to standardise by' }],
    },
    later: CHANGES.later,
    earlier: CHANGES.earlier,
  });
  const errors = [];
  const ids = await runSeveral(project, analyses, watchedWork(2).work, (error, label) => errors.push([label, error]));
  expect(ids).toEqual([undefined, 2, 3]);
  expect(errors).toEqual([['narrow', expect.any(InputError)]]);
  expect(unsavedAttempts(project).map(({ outcome }) => outcome)).toEqual(['failed']);
  project.close();
});

test('cancelling keeps what was saved', async () => {
  const { project, analyses } = await prepared('cancelled');
  const cancelling = new AbortController();
  const onProgress = ({ stage }) => stage === 'earlier' && cancelling.abort();
  const { work } = watchedWork(2, { signal: cancelling.signal, onProgress });
  await expect(runSeveral(project, analyses, work)).rejects.toThrow(CancelledError);
  expect(labelsIn(project)).toEqual(['Analysis', 'later']);
  project.close();
});
