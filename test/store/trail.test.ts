import { readFileSync } from 'node:fs';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { unsavedAttempts } from '../../core/store/attempts.ts';
import { savePlan } from '../../core/store/drafts.ts';
import { lockPlan } from '../../core/store/locks.ts';
import { listRuns } from '../../core/store/runs.ts';
import { listSignatures, signRun } from '../../core/store/signatures.ts';
import { readTrail } from '../../core/store/trail.ts';
import { addUser } from '../../core/store/users.ts';
import { inlineWork } from '../support/analyse.ts';
import { cli, cliJson, scratchFolder } from '../support/cli.ts';
import { PASSWORD, projectWithData, runDraft, SMALL_PLAN, SMALL_ROWS, verify } from '../support/project.ts';
import { csvOf } from '../support/trial.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);
afterEach(() => vi.useRealTimers());

test('the trail holds who, when, what, old, new and why, for failed and cancelled runs too', async () => {
  const project = projectWithData(scratch.path('trail.base'));
  const prepare = [{ step: 'window', fromYear: 0.5, reason: 'Infusions \ud800' }];
  savePlan(
    project,
    resolvePlan({
      ...SMALL_PLAN,
      prepare,
      standardise: {},
      plateauYears: 8,
      reasons: { plateauYears: 'Longer waning' },
    }),
  );
  await expect(runDraft(project)).rejects.toThrow(/too few early values/);
  savePlan(project, resolvePlan(SMALL_PLAN));
  await expect(runDraft(project, {}, inlineWork().with({ signal: AbortSignal.abort() }))).rejects.toThrow(/Cancelled/);

  const events = readTrail(project);
  expect(events.map(({ action }) => action)).toEqual(
    'project.created data.imported plan.edited data.prepared plan.edited run.started run.failed data.prepared plan.edited run.started run.cancelled'.split(
      ' ',
    ),
  );
  expect(events[4]).toMatchObject({
    reason: 'Longer waning',
    at: expect.stringMatching(/T\d\d:.*[+-]\d\d:\d\d$/),
    user: expect.stringMatching(/./),
    timeZone: expect.stringMatching(/./),
  });
  expect([events[4].before, events[4].after].map((value) => JSON.parse(value).plateauYears)).toEqual([6, 8]);
  expect(readTrail(project, { text: 'INFUSIONS', action: 'data' })).toHaveLength(2);
  expect(unsavedAttempts(project).map(({ outcome }) => outcome)).toEqual(['failed', 'cancelled']);
  expect(() => project.db.exec('DELETE FROM events')).toThrow(/append only/);
  expect(() => project.transact(() => project.insert('drafts', { inputs: '[]', plan: '{}' }))).toThrow(
    /without an event/,
  );
  project.close();
  expect((await verify(project.path)).ok).toBe(true);
});

test('a plan locked after results exist makes no run pre-specified', async () => {
  const project = projectWithData(scratch.path('late.base'));
  await runDraft(project);
  lockPlan(project);
  await runDraft(project);
  expect(listRuns(project).map(({ standing }) => standing.status)).toEqual(['unlocked', 'locked-late']);
  expect(() => lockPlan(project)).toThrow(/Give a reason/);
  project.close();
});

test('failed attempts to sign are logged and slowed', async () => {
  const project = projectWithData(scratch.path('sign.base'));
  await runDraft(project);
  expect(() => addUser(project, 'Test Reviewer', 'short')).toThrow(/at least 8/);
  addUser(project, 'Test Reviewer', PASSWORD);
  expect(() => addUser(project, 'test  reviewer', PASSWORD)).toThrow(/already a user/);
  vi.useFakeTimers({ toFake: ['Date'] });
  const attempt = (password) => () => signRun(project, 1, 'TEST REVIEWER', 'reviewer', password);
  expect(attempt('first guess')).toThrow(/wrong/);
  expect(attempt('second guess')).toThrow(/wrong/);
  expect(attempt(PASSWORD)).toThrow(/Wait 4 seconds/);
  vi.advanceTimersByTime(4000);
  expect(attempt('third guess')).toThrow(/wrong/);
  expect(attempt(PASSWORD)).toThrow(/Wait 8 seconds/);
  vi.advanceTimersByTime(8000);
  attempt(PASSWORD)();
  expect(readTrail(project, { action: 'signature.failed' })).toHaveLength(3);
  expect(listSignatures(project, 1)).toMatchObject([{ signer: 'Test Reviewer', meaning: 'reviewer', isValid: true }]);
  project.close();
  expect(readFileSync(project.path, 'latin1')).not.toMatch(/correct horse|guess/);
});

test('on the command line: lock, run, depart with a reason, sign, verify, and export the trail', () => {
  const project = ['--project', scratch.path('cli.base')];
  const data = ['--data', scratch.write('=data.csv', csvOf(SMALL_ROWS))];
  const [plan, other] = [SMALL_PLAN, { ...SMALL_PLAN, plateauYears: 7 }].map((content, k) => [
    '--plan',
    scratch.write(`${k}.json`, content),
  ]);
  cliJson(['lock', ...project, ...plan]);
  expect(cliJson(['run', ...project, ...data, ...plan]).standing.status).toBe('pre-specified');
  expect(cli(['run', ...project, ...data, ...other])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('plateauYears from 6 to 7'),
  });
  expect(cliJson(['run', ...project, ...data, ...other, '--reason', '=Asked for']).standing).toMatchObject({
    status: 'departure',
    differences: [{ key: 'plateauYears', before: 6, after: 7 }],
  });

  const signing = ['sign', ...project, '--name', 'Test Author', '--meaning', 'author'];
  expect(cli(['user', ...project, '--name', 'Test Author'], { input: `${PASSWORD}\n` }).status).toBe(0);
  expect(cli(signing, { input: 'wrong\n' }).status).toBe(2);
  const { runId, fingerprint } = cliJson(signing, { input: PASSWORD });
  expect(runId).toBe(2);
  expect(cliJson(['verify', ...project, '--replay', '--fingerprint', fingerprint])).toMatchObject({
    ok: true,
    signatures: 1,
    replays: [{ outcome: 'identical' }, { outcome: 'identical' }],
  });
  expect(cliJson(['audit', ...project, '--run', '1']).events.map(({ action }) => action)).toEqual([
    'plan.edited',
    'plan.locked',
    'data.imported',
    'run.started',
    'run.saved',
  ]);

  expect(cli(['audit', ...project, '--out', scratch.path('trail.csv')]).status).toBe(0);
  expect(readFileSync(scratch.path('trail.csv'), 'utf8')).toContain(",'=Asked for,");
  expect(cliJson(['audit', ...project]).events.at(-1).action).toBe('export.written');
});
