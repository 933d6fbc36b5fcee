-- One version of a dossier. content is JSON: its plan, the runs that it prints, and its commentary.
CREATE TABLE dossiers (
  id INTEGER PRIMARY KEY,
  base_run_id INTEGER NOT NULL REFERENCES runs,
  saved_at TEXT NOT NULL,
  time_zone TEXT NOT NULL,
  user TEXT NOT NULL,
  content TEXT NOT NULL
) STRICT;

-- statement is the JSON text that was signed.
CREATE TABLE dossier_signatures (
  id INTEGER PRIMARY KEY,
  dossier_id INTEGER NOT NULL REFERENCES dossiers,
  user_id INTEGER NOT NULL REFERENCES users,
  statement TEXT NOT NULL,
  signature TEXT NOT NULL
) STRICT;

-- What the analyst calls a run; its last row is current. No document prints it, so no signature covers it.
CREATE TABLE run_names (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  name TEXT NOT NULL
) STRICT;
CREATE INDEX run_names_by_run ON run_names (run_id);

CREATE TRIGGER dossiers_no_update BEFORE UPDATE ON dossiers BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER dossiers_no_delete BEFORE DELETE ON dossiers BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER dossier_signatures_no_update BEFORE UPDATE ON dossier_signatures BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER dossier_signatures_no_delete BEFORE DELETE ON dossier_signatures BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_names_no_update BEFORE UPDATE ON run_names BEGIN SELECT RAISE(ABORT, 'append only'); END;
CREATE TRIGGER run_names_no_delete BEFORE DELETE ON run_names BEGIN SELECT RAISE(ABORT, 'append only'); END;
