import Sqlite from 'better-sqlite3';
import { executeRun } from '../../core/actions/run/execute.ts';
import { verifyProject } from '../../core/actions/verify/verify.ts';
import { resolvePlan } from '../../core/analysis/plan.ts';
import { NO_HASH, rowHash } from '../../core/store/chain.ts';
import { importSource, readDraft, savePlan } from '../../core/store/drafts.ts';
import { openProject } from '../../core/store/open.ts';
import { rememberingWork, sharedWork } from './analyse.ts';
import { csvOf, QUICK_PLAN, sourceOf, trialRows } from './trial.ts';

export const SMALL_ROWS = trialRows({ internal: 6, external: 3, visits: 10 });
export const SMALL_PLAN = { ...QUICK_PLAN, draws: 200 };
export const PASSWORD = 'correct horse';

export function projectWithData(path, rows = SMALL_ROWS, plan = SMALL_PLAN) {
  const project = openProject(path, { create: true });
  importSource(project, sourceOf(csvOf(rows)));
  savePlan(project, resolvePlan(plan));
  return project;
}

export const runDraft = (project, order = {}, work = sharedWork) =>
  executeRun(project, { ...readDraft(project), ...order }, work);
export const verify = (path, options = {}, work = rememberingWork()) => verifyProject(path, options, work);

/** Opens a project as someone with an SQLite tool would, with its guards off. */
export function tamper(path, change) {
  const db = new Sqlite(path);
  db.pragma('foreign_keys = OFF');
  db.pragma('ignore_check_constraints = ON');
  db.pragma('synchronous = OFF');
  const triggers = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'trigger'").pluck().all();
  db.transaction(() => triggers.forEach((name) => db.exec(`DROP TRIGGER ${name}`)))();
  try {
    return change(db);
  } finally {
    db.close();
  }
}

/** Recomputes the whole chain over whatever the tables now hold, as a careful forger would. */
export function rehash(db) {
  let previous = NO_HASH;
  const events = db.prepare('SELECT * FROM events ORDER BY id').all();
  for (const { hash, ...event } of events) {
    const covers = JSON.parse(event.covers);
    event.covers = JSON.stringify(
      covers.map(([table, id]) => [table, id, rowHash(db.prepare(`SELECT * FROM ${table} WHERE id = ?`).get(id))]),
    );
    event.previous_hash = previous;
    previous = rowHash(event);
    db.prepare('UPDATE events SET covers = ?, previous_hash = ?, hash = ? WHERE id = ?').run(
      event.covers,
      event.previous_hash,
      previous,
      event.id,
    );
  }
  db.prepare('UPDATE chain_head SET events = ?, hash = ?').run(events.length, previous);
}
