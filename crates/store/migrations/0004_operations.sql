-- How far a task has come that only one server at a time may do.
CREATE TABLE cursors (
    name TEXT PRIMARY KEY,
    position BIGINT NOT NULL,
    leased_until BIGINT NOT NULL
);
-- The last event and checkpoint that the central log has had, and the time of the last comparison
-- with the directory.
INSERT INTO cursors VALUES ('events', 0, 0), ('checkpoints', 0, 0), ('drift', 0, 0);

-- What that comparison found, so that each finding is logged once.
CREATE TABLE drift (
    username_hash TEXT PRIMARY KEY,
    kind TEXT NOT NULL
);
