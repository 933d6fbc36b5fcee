import Sqlite from 'better-sqlite3';
import { InputError } from '../errors.ts';
import { markInterrupted } from './attempts.ts';
import { openDatabase } from './database.ts';
import { FORMAT_VERSION, formatOf } from './migrations.ts';
import { Project } from './project.ts';
import { explainingFaults } from './storage-errors.ts';
import { backUp, upgrade } from './upgrade.ts';

function connect(path: string, mayCreate: boolean): Project {
  return new Project(
    path,
    explainingFaults(path, () => openDatabase(path, mayCreate)),
  );
}

/** Opens a project for work. An older format is backed up and migrated, and runs cut off by a crash are noted. */
export function openProject(path: string, { create = false } = {}): Project {
  const project = connect(path, create);
  try {
    const format = formatOf(project.db);
    if (format < FORMAT_VERSION) upgrade(project, format > 0 ? backUp(project) : undefined);
    markInterrupted(project);
    return project;
  } catch (error) {
    project.close();
    throw error;
  }
}

/** Opens a project as it is, with writing switched off. SQLite may still undo a write that a crash left half done. */
export function openUnchanged(path: string): Project {
  const project = connect(path, false);
  project.db.pragma('query_only = ON');
  if (formatOf(project.db) > 0) return project;
  project.close();
  throw new InputError(`${path}: this file is empty, and holds no project. Check the name.`);
}

/** The project in the current format: itself, or a migrated copy in memory that takes its place. */
export function inCurrentFormat(project: Project): Project {
  if (formatOf(project.db) === FORMAT_VERSION) return project;
  const copy = new Project(project.path, new Sqlite(project.db.serialize()));
  project.close();
  upgrade(copy);
  return copy;
}

export async function using<Value>(
  project: Project,
  use: (project: Project) => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await use(project);
  } finally {
    project.close();
  }
}
