-- Large values are stored once, under their SHA-256, however many runs use them.
CREATE TABLE blobs (
  id INTEGER PRIMARY KEY,
  sha256 TEXT NOT NULL UNIQUE,
  bytes BLOB NOT NULL
) STRICT;

-- software, seeds, plan and the result are JSON. Rows are only ever added.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  saved_at TEXT NOT NULL,
  time_zone TEXT NOT NULL,
  user TEXT NOT NULL,
  milliseconds INTEGER NOT NULL,
  result_hash TEXT NOT NULL,
  software TEXT NOT NULL,
  seeds TEXT NOT NULL,
  plan TEXT NOT NULL,
  result_sha256 TEXT NOT NULL REFERENCES blobs (sha256)
) STRICT;

CREATE TABLE run_inputs (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  role TEXT NOT NULL,
  name TEXT NOT NULL,
  sha256 TEXT NOT NULL REFERENCES blobs (sha256),
  UNIQUE (run_id, role)
) STRICT;

-- The blob holds the named columns one after another, as little-endian 64-bit floats.
CREATE TABLE run_arrays (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  name TEXT NOT NULL,
  columns TEXT NOT NULL,
  sha256 TEXT NOT NULL REFERENCES blobs (sha256),
  UNIQUE (run_id, name)
) STRICT;
