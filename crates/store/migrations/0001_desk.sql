-- One schema for SQLite and PostgreSQL. Times are milliseconds since 1970, flags are 0 or 1,
-- dates are ISO text, and structured values are JSON text.

CREATE TABLE store (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    mode TEXT NOT NULL
);

CREATE TABLE people (
    id TEXT PRIMARY KEY,
    number TEXT,
    given_names TEXT NOT NULL,
    surname TEXT NOT NULL,
    sort_name TEXT NOT NULL,
    birth_date TEXT,
    nationality TEXT,
    email TEXT,
    address TEXT,
    protected BIGINT NOT NULL,
    -- What the latest risk assessment saved (E5).
    saved_identity TEXT
);

-- The present number and every earlier one (E4).
CREATE TABLE person_numbers (
    number TEXT PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id)
);
CREATE INDEX person_numbers_by_person ON person_numbers (person_id);

-- Bytes, so that a prefix is the same range under any collation.
CREATE TABLE name_words (
    word BYTEA NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    PRIMARY KEY (word, person_id)
);
CREATE INDEX name_words_by_person ON name_words (person_id, word);

CREATE TABLE accounts (
    id TEXT PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    username TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    unit TEXT NOT NULL,
    administrator BIGINT NOT NULL,
    lifecycle TEXT NOT NULL,
    block TEXT,
    multi_factor_blocked BIGINT NOT NULL,
    level TEXT,
    ever_activated BIGINT NOT NULL,
    verified_factors TEXT NOT NULL,
    pass_expires_at BIGINT,
    -- When the factors are next compared with the above (L10).
    reconcile_at BIGINT
);
CREATE INDEX accounts_by_person ON accounts (person_id);
CREATE INDEX accounts_to_reconcile ON accounts (reconcile_at) WHERE reconcile_at IS NOT NULL;

CREATE TABLE level_changes (
    event_seq BIGINT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    at BIGINT NOT NULL,
    from_level TEXT,
    to_level TEXT,
    cause TEXT NOT NULL
);
CREATE INDEX level_changes_by_account ON level_changes (account_id, event_seq);

CREATE TABLE terms_acceptances (
    event_seq BIGINT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    version TEXT NOT NULL,
    at BIGINT NOT NULL
);
CREATE INDEX terms_acceptances_by_account ON terms_acceptances (account_id);

CREATE TABLE grants (
    account_id TEXT NOT NULL REFERENCES accounts (id),
    name TEXT NOT NULL,
    expires_at BIGINT,
    PRIMARY KEY (account_id, name)
);

CREATE TABLE scopes (
    account_id TEXT PRIMARY KEY REFERENCES accounts (id),
    scope TEXT NOT NULL
);

CREATE TABLE desks (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE
);

-- A sign-in at a desk, or in the portal when desk_id is null.
CREATE TABLE sessions (
    token_hash TEXT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    desk_id TEXT REFERENCES desks (id),
    level TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX sessions_by_account ON sessions (account_id);

CREATE TABLE sign_in_requests (
    id TEXT PRIMARY KEY,
    purpose TEXT NOT NULL,
    browser_hash TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    ticket_hash TEXT UNIQUE,
    result TEXT
);

CREATE TABLE bookings (
    id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    starts_at BIGINT NOT NULL,
    minutes BIGINT NOT NULL,
    link TEXT NOT NULL,
    status TEXT NOT NULL,
    revision BIGINT NOT NULL
);
CREATE INDEX bookings_by_time ON bookings (starts_at);

CREATE TABLE visits (
    id TEXT PRIMARY KEY,
    desk_id TEXT NOT NULL REFERENCES desks (id),
    operator_id TEXT NOT NULL REFERENCES accounts (id),
    booking_id TEXT REFERENCES bookings (id),
    person_id TEXT REFERENCES people (id),
    account_id TEXT REFERENCES accounts (id),
    errand TEXT NOT NULL,
    method TEXT,
    -- open, waiting, completed, refused or abandoned
    status TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    ended_at BIGINT,
    abandon_at BIGINT,
    -- All of the visit's personal data.
    dossier TEXT NOT NULL
);
CREATE UNIQUE INDEX one_open_visit_per_desk ON visits (desk_id) WHERE status = 'open';
CREATE INDEX visits_under_way ON visits (abandon_at) WHERE abandon_at IS NOT NULL;
CREATE INDEX visits_by_account ON visits (account_id, started_at);

CREATE TABLE scanner_verdicts (
    scanner TEXT NOT NULL,
    transaction_id TEXT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (scanner, transaction_id)
);

CREATE TABLE codes (
    id TEXT PRIMARY KEY,
    hash TEXT NOT NULL UNIQUE,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    visit_id TEXT REFERENCES visits (id),
    kind TEXT NOT NULL,
    basis TEXT NOT NULL,
    -- open, used or cancelled
    state TEXT NOT NULL,
    issued_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    claimed_until BIGINT
);
CREATE INDEX codes_by_account ON codes (account_id);
CREATE INDEX codes_open ON codes (expires_at) WHERE state = 'open';
CREATE INDEX codes_claimed ON codes (claimed_until) WHERE claimed_until IS NOT NULL;

CREATE TABLE outbox (
    position BIGINT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id),
    visit_id TEXT REFERENCES visits (id),
    service TEXT NOT NULL,
    effect TEXT NOT NULL,
    urgent BIGINT NOT NULL,
    is_grant BIGINT NOT NULL,
    state TEXT NOT NULL,
    queued_at BIGINT NOT NULL,
    due_at BIGINT NOT NULL,
    leased_until BIGINT NOT NULL,
    failed_attempts BIGINT NOT NULL
);
CREATE INDEX outbox_by_account ON outbox (account_id, position);
CREATE INDEX outbox_by_visit ON outbox (visit_id) WHERE visit_id IS NOT NULL;
CREATE INDEX outbox_pending ON outbox (urgent DESC, position) WHERE state = 'pending';

-- Every write transaction locks this row first, so writes have one order on any number of servers.
CREATE TABLE head (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    event_seq BIGINT NOT NULL,
    event_hash TEXT NOT NULL,
    outbox_position BIGINT NOT NULL
);
INSERT INTO head VALUES (1, 0, '', 0);

-- Ids and facts, never personal data.
CREATE TABLE events (
    seq BIGINT PRIMARY KEY,
    version BIGINT NOT NULL,
    at BIGINT NOT NULL,
    kind TEXT NOT NULL,
    actor_id TEXT,
    desk_id TEXT,
    visit_id TEXT,
    account_id TEXT,
    facts TEXT NOT NULL,
    details_hash TEXT,
    hash TEXT NOT NULL
);
CREATE INDEX events_by_visit ON events (visit_id, seq) WHERE visit_id IS NOT NULL;
CREATE INDEX events_by_account ON events (account_id, seq) WHERE account_id IS NOT NULL;

-- The names, numbers and free text that an event commits to. A row can be erased, salt and all.
CREATE TABLE event_details (
    seq BIGINT PRIMARY KEY REFERENCES events (seq),
    salt TEXT NOT NULL,
    details TEXT NOT NULL
);

CREATE TABLE flags (
    event_seq BIGINT NOT NULL REFERENCES events (seq),
    reason TEXT NOT NULL,
    PRIMARY KEY (event_seq, reason)
);

CREATE TABLE idempotency_keys (
    hash TEXT PRIMARY KEY,
    expires_at BIGINT NOT NULL
);

CREATE TABLE rate_limits (
    bucket TEXT PRIMARY KEY,
    attempts BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
