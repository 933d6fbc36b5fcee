import { InputError } from '../errors.ts';
import { counted, quoted } from '../wording.ts';
import { rowHash, sha256, type Row } from './chain.ts';
import { createKeys, isSignedBy, signText, unseal, type SealedKey } from './keys.ts';
import { SHORTEST_PASSWORD, type Meaning } from './meanings.ts';
import type { Project } from './project.ts';
import { readRun } from './runs.ts';
import { stampNow } from './stamp.ts';

/** What a signer puts their name to. */
interface Statement {
  signer: string;
  meaning: Meaning;
  at: string;
  timeZone: string;
  runId: number;
  runDigest: string;
  /** The project's fingerprint just before signing. */
  fingerprint: string;
}

export interface Signature extends Statement {
  id: number;
  /** Identifies the signer's public key on a printout. */
  keyId: string;
  /** The signature matches the signer's key, the run as it is stored now, and its place in the trail. */
  isValid: boolean;
}

interface UserRow {
  id: number;
  name: string;
  sealed_key: string;
}

const LONGEST_WAIT_SECONDS = 900;

const tidied = (name: string): string => name.normalize('NFC').trim().replace(/\s+/g, ' ');
const keyIdOf = (publicKey: string): string => sha256(Buffer.from(publicKey, 'base64')).slice(0, 16);

function findUser(project: Project, name: string): UserRow | undefined {
  return project
    .all<UserRow>('SELECT * FROM users')
    .find((user) => user.name.toLowerCase() === tidied(name).toLowerCase());
}

export function listUsers(project: Project): string[] {
  return project.all<UserRow>('SELECT name FROM users ORDER BY name').map(({ name }) => name);
}

export function addUser(project: Project, fullName: string, password: string): void {
  const name = tidied(fullName);
  if (!/^\P{C}{1,100}$/u.test(name))
    throw new InputError('Give your name as it should appear on a signature, in at most 100 characters.');
  if (password.length < SHORTEST_PASSWORD)
    throw new InputError(`The password needs at least ${SHORTEST_PASSWORD} characters.`);
  const { publicKey, sealed } = createKeys(password);
  project.transact(() => {
    if (findUser(project, name))
      throw new InputError(
        `There is already a user named ${quoted(name)} in this project. Add an initial or a role to the name.`,
      );
    project.insert('users', { name, public_key: publicKey, sealed_key: JSON.stringify(sealed) });
    project.record({
      action: 'user.added',
      summary: `Added the user ${name}`,
      after: { name, keyId: keyIdOf(publicKey) },
    });
  });
}

/** Covers the run's plan, software, seeds and standing, and through their hashes its inputs, result and draws. */
function runDigest(project: Project, runId: number): string {
  const rowsOf = (table: string, column: string): Row[] =>
    project.all<Row>(`SELECT * FROM ${table} WHERE ${column} = ? ORDER BY id`, runId);
  const rows = [
    rowsOf('runs', 'id'),
    ...['run_inputs', 'run_arrays', 'run_contexts'].map((table) => rowsOf(table, 'run_id')),
  ];
  return sha256(rows.flat().map(rowHash).join(''));
}

/** From the second failure in a row, each doubles the wait. */
function secondsToWait(project: Project, signer: string): number {
  const attempts = project.all<{ action: string; at: string }>(
    "SELECT action, at FROM events WHERE action IN ('signature.added', 'signature.failed') AND new_value ->> 'signer' = ? ORDER BY id DESC LIMIT 20",
    signer,
  );
  const success = attempts.findIndex(({ action }) => action === 'signature.added');
  const failures = success < 0 ? attempts.length : success;
  if (failures < 2) return 0;
  return Math.ceil(
    Math.min(LONGEST_WAIT_SECONDS, 2 ** failures) - Math.abs(Date.now() - Date.parse(attempts[0].at)) / 1000,
  );
}

export function signRun(project: Project, runId: number, name: string, meaning: Meaning, password: string): void {
  readRun(project, runId);
  // The password is tried under the write lock, so that parallel guesses queue and each is counted.
  const isSigned = project.transact(() => {
    const user = findUser(project, name);
    const signer = user?.name ?? tidied(name).slice(0, 100);
    const wait = secondsToWait(project, signer);
    if (wait > 0) throw new InputError(`Too many failed attempts. Wait ${counted(wait, 'second')} and try again.`);
    const key = user && unseal(JSON.parse(user.sealed_key) as SealedKey, password);
    if (!user || !key) {
      const reason = user ? 'Wrong password' : 'No such user';
      project.record({
        action: 'signature.failed',
        runId,
        summary: `Failed attempt to sign run ${runId} as ${signer}`,
        after: { signer, meaning },
        reason,
      });
      return false;
    }
    const { at, timeZone } = stampNow();
    const statement: Statement = {
      signer,
      meaning,
      at,
      timeZone,
      runId,
      runDigest: runDigest(project, runId),
      fingerprint: project.head().hash,
    };
    const text = JSON.stringify(statement);
    project.insert('signatures', { run_id: runId, user_id: user.id, statement: text, signature: signText(text, key) });
    project.record({
      action: 'signature.added',
      runId,
      signer,
      summary: `${signer} signed run ${runId} as ${meaning}`,
      after: { signer, meaning },
    });
    return true;
  });
  if (!isSigned) throw new InputError('The name or the password is wrong. The attempt has been logged.');
}

export function listSignatures(project: Project, runId?: number): Signature[] {
  const rows = project.all<{
    id: number;
    run_id: number;
    statement: string;
    signature: string;
    name: string;
    public_key: string;
  }>(
    `SELECT signatures.id, run_id, statement, signature, name, public_key FROM signatures JOIN users ON users.id = user_id
     WHERE run_id = coalesce(?, run_id) ORDER BY signatures.id`,
    runId ?? null,
  );
  const signedAfter = new Set(
    project
      .all<{ hash: string }>("SELECT previous_hash AS hash FROM events WHERE action = 'signature.added'")
      .map(({ hash }) => hash),
  );
  return rows.map((row) => {
    const statement = JSON.parse(row.statement) as Statement;
    const isBound =
      statement.runId === row.run_id &&
      statement.runDigest === runDigest(project, row.run_id) &&
      signedAfter.has(statement.fingerprint);
    const isValid =
      isBound && statement.signer === row.name && isSignedBy(row.statement, row.signature, row.public_key);
    return { ...statement, id: row.id, keyId: keyIdOf(row.public_key), isValid };
  });
}
