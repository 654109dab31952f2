-- The supervisor's log: its signatures, its indexes, and what is worked out from its events.

CREATE TABLE checkpoints (
    seq BIGINT PRIMARY KEY,
    at BIGINT NOT NULL,
    hash TEXT NOT NULL,
    signature TEXT NOT NULL
);

CREATE INDEX events_outside_visits ON events (at, seq) WHERE visit_id IS NULL;
CREATE INDEX events_by_actor ON events (actor_id, at, seq) WHERE visit_id IS NULL;
CREATE INDEX events_by_kind ON events (kind, at, seq) WHERE visit_id IS NULL;

ALTER TABLE visits ADD COLUMN erased BIGINT NOT NULL DEFAULT 0;
ALTER TABLE visits ADD COLUMN undone BIGINT NOT NULL DEFAULT 0;
-- It holds the filter's columns, so that a rare combination is sought without reading dossiers.
CREATE INDEX visits_by_time ON visits (started_at, id, errand, method, status, desk_id, person_id);
CREATE INDEX visits_by_operator ON visits (operator_id, started_at, id, errand, method, status);
CREATE INDEX visits_by_person ON visits (person_id, started_at);
CREATE INDEX visits_to_erase ON visits (ended_at) WHERE erased = 0;

-- A copy of the person's, so that a page of a common name is picked without reading everyone who has it.
ALTER TABLE name_words ADD COLUMN sort_name TEXT NOT NULL DEFAULT '';
CREATE INDEX name_words_in_order ON name_words (word, sort_name, person_id);

ALTER TABLE flags ADD COLUMN visit_id TEXT;
ALTER TABLE flags ADD COLUMN related_visit_id TEXT;
-- The event that signed it off.
ALTER TABLE flags ADD COLUMN review_seq BIGINT;
CREATE INDEX flags_waiting ON flags (event_seq) WHERE review_seq IS NULL;
CREATE INDEX flags_by_visit ON flags (visit_id) WHERE visit_id IS NOT NULL;

-- The event that told of the effect being stuck.
ALTER TABLE outbox ADD COLUMN stuck_seq BIGINT;
CREATE INDEX outbox_stuck ON outbox (stuck_seq) WHERE stuck_seq IS NOT NULL;

ALTER TABLE grants ADD COLUMN given_at BIGINT;
ALTER TABLE grants ADD COLUMN given_by TEXT;
CREATE INDEX accounts_by_unit ON accounts (unit);

-- Keyed hashes: of a document's issuer and number, and of whom it was shown for.
CREATE TABLE documents_seen (
    visit_id TEXT PRIMARY KEY REFERENCES visits (id),
    document TEXT NOT NULL,
    holder TEXT
);
CREATE INDEX documents_seen_by_document ON documents_seen (document);

-- A day's ended visits for one class of account: once for its unit, and once for all units.
-- The kind is empty for visitors who were never identified.
CREATE TABLE tallies (
    per_unit BIGINT NOT NULL,
    day TEXT NOT NULL,
    unit TEXT NOT NULL,
    kind TEXT NOT NULL,
    administrator BIGINT NOT NULL,
    protected BIGINT NOT NULL,
    tally TEXT NOT NULL,
    PRIMARY KEY (per_unit, day, unit, kind, administrator, protected)
);

-- The last event that the flags and the tallies take account of.
CREATE TABLE watch (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    event_seq BIGINT NOT NULL
);
INSERT INTO watch VALUES (1, 0);
