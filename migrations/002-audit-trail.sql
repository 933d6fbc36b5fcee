-- The trail. covers is JSON: [table, id, SHA-256] of each row written with the event. hash covers all other columns.
CREATE TABLE events (
  id INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  time_zone TEXT NOT NULL,
  user TEXT NOT NULL,
  action TEXT NOT NULL,
  run_id INTEGER,
  summary TEXT NOT NULL,
  old_value TEXT,
  new_value TEXT,
  reason TEXT NOT NULL,
  covers TEXT NOT NULL,
  previous_hash TEXT NOT NULL,
  hash TEXT NOT NULL
) STRICT;

-- The only row that ever changes. It shows when the last events have been cut off.
CREATE TABLE chain_head (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  events INTEGER NOT NULL,
  hash TEXT NOT NULL
) STRICT;

-- The files and plan being worked on; the last row is current. inputs is JSON: role, name and SHA-256 of each file.
CREATE TABLE drafts (
  id INTEGER PRIMARY KEY,
  inputs TEXT NOT NULL,
  plan TEXT NOT NULL
) STRICT;

CREATE TABLE plan_locks (
  id INTEGER PRIMARY KEY,
  draft_id INTEGER NOT NULL REFERENCES drafts,
  at TEXT NOT NULL,
  user TEXT NOT NULL,
  earlier_runs INTEGER NOT NULL
) STRICT;

-- Written before the work starts, so that a crash leaves an attempt with no end. specification is JSON.
CREATE TABLE attempts (
  id INTEGER PRIMARY KEY,
  at TEXT NOT NULL,
  specification TEXT NOT NULL,
  host TEXT NOT NULL,
  process_id INTEGER NOT NULL
) STRICT;

CREATE TABLE attempt_ends (
  id INTEGER PRIMARY KEY,
  attempt_id INTEGER NOT NULL REFERENCES attempts,
  outcome TEXT NOT NULL,
  message TEXT NOT NULL
) STRICT;
CREATE INDEX attempt_ends_by_attempt ON attempt_ends (attempt_id);

-- Finished parts of a long run, from which it can resume.
CREATE TABLE checkpoints (
  id INTEGER PRIMARY KEY,
  attempt_id INTEGER NOT NULL REFERENCES attempts,
  job_key TEXT NOT NULL,
  sha256 TEXT NOT NULL REFERENCES blobs (sha256)
) STRICT;
CREATE INDEX checkpoints_by_job ON checkpoints (job_key);

-- Absent for runs from format 1. request and standing are JSON.
CREATE TABLE run_contexts (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL UNIQUE REFERENCES runs,
  attempt_id INTEGER NOT NULL REFERENCES attempts,
  parent_id INTEGER REFERENCES runs,
  label TEXT NOT NULL,
  request TEXT NOT NULL,
  standing TEXT NOT NULL
) STRICT;

-- sealed_key is JSON: the Ed25519 private key under AES-256-GCM, with the scrypt settings that give its key.
CREATE TABLE users (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  public_key TEXT NOT NULL,
  sealed_key TEXT NOT NULL
) STRICT;

-- statement is the JSON text that was signed.
CREATE TABLE signatures (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  user_id INTEGER NOT NULL REFERENCES users,
  statement TEXT NOT NULL,
  signature TEXT NOT NULL
) STRICT;

-- These stop accidents. Deliberate changes are caught by the hash chain.
CREATE TRIGGER blobs_no_update BEFORE UPDATE ON blobs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER blobs_no_delete BEFORE DELETE ON blobs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER runs_no_update BEFORE UPDATE ON runs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER runs_no_delete BEFORE DELETE ON runs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_inputs_no_update BEFORE UPDATE ON run_inputs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_inputs_no_delete BEFORE DELETE ON run_inputs BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_arrays_no_update BEFORE UPDATE ON run_arrays BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_arrays_no_delete BEFORE DELETE ON run_arrays BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER events_no_update BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER events_no_delete BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER drafts_no_update BEFORE UPDATE ON drafts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER drafts_no_delete BEFORE DELETE ON drafts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER plan_locks_no_update BEFORE UPDATE ON plan_locks BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER plan_locks_no_delete BEFORE DELETE ON plan_locks BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER attempts_no_update BEFORE UPDATE ON attempts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER attempts_no_delete BEFORE DELETE ON attempts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER attempt_ends_no_update BEFORE UPDATE ON attempt_ends BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER attempt_ends_no_delete BEFORE DELETE ON attempt_ends BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER checkpoints_no_update BEFORE UPDATE ON checkpoints BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER checkpoints_no_delete BEFORE DELETE ON checkpoints BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_contexts_no_update BEFORE UPDATE ON run_contexts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_contexts_no_delete BEFORE DELETE ON run_contexts BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER users_no_update BEFORE UPDATE ON users BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER users_no_delete BEFORE DELETE ON users BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER signatures_no_update BEFORE UPDATE ON signatures BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER signatures_no_delete BEFORE DELETE ON signatures BEGIN SELECT RAISE(ABORT, 'append only'); END;
