import type { Database, Statement } from 'better-sqlite3';
import { openDatabase } from './database.ts';
import { applyMigrations, FORMAT_VERSION, formatOf } from './migrations.ts';
import { explainingFaults } from './storage-errors.ts';

export type SqlValue = string | number | Uint8Array | null;

/** An open project file. */
export class Project {
  readonly path: string;
  private readonly db: Database;
  private readonly statements = new Map<string, Statement<SqlValue[]>>();

  private constructor(path: string, db: Database) {
    this.path = path;
    this.db = db;
  }

  /** Makes the file if it is absent, and brings an older one up to date. */
  static open(path: string): Project {
    const project = new Project(
      path,
      explainingFaults(path, () => openDatabase(path, true)),
    );
    try {
      if (formatOf(project.db) < FORMAT_VERSION)
        project.transact(() => applyMigrations(project.db, formatOf(project.db)));
      return project;
    } catch (error) {
      project.close();
      throw error;
    }
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return explainingFaults(this.path, () => this.statement(sql).all(...values) as Row[]);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return explainingFaults(this.path, () => this.statement(sql).get(...values) as Row | undefined);
  }

  /** Returns the new row's id. Table and column names come from the code, never from a user. */
  insert(table: string, row: Record<string, SqlValue>): number {
    const columns = Object.keys(row);
    const sql = `INSERT INTO ${table} (${columns.join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`;
    return Number(this.statement(sql).run(...Object.values(row)).lastInsertRowid);
  }

  /** All of the change is saved, or none of it. */
  transact<Value>(change: () => Value): Value {
    return explainingFaults(this.path, () => this.db.transaction(change).immediate());
  }

  close(): void {
    this.db.close();
  }

  private statement(sql: string): Statement<SqlValue[]> {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare<SqlValue[]>(sql)));
    return statement;
  }
}
