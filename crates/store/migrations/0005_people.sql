-- What the person has entered themselves (B6).
ALTER TABLE people ADD COLUMN contact TEXT;

-- Where an account comes from and how long it lasts. An account without a row has no end.
CREATE TABLE tenures (
    account_id TEXT PRIMARY KEY REFERENCES accounts (id),
    imported BIGINT NOT NULL,
    source_id TEXT,
    marked_protected BIGINT NOT NULL,
    approved_by TEXT,
    ends_on TEXT,
    missing BIGINT NOT NULL,
    reopens_on TEXT,
    -- current, winding_down or over
    phase TEXT NOT NULL
);
CREATE INDEX tenures_by_source ON tenures (source_id) WHERE source_id IS NOT NULL;
CREATE INDEX tenures_by_end ON tenures (phase, ends_on);
CREATE INDEX tenures_to_reopen ON tenures (reopens_on) WHERE reopens_on IS NOT NULL;

-- Counts the changes that would make an import's plan wrong.
CREATE TABLE people_revision (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    revision BIGINT NOT NULL
);
INSERT INTO people_revision VALUES (1, 0);

-- The latest look at an employee's second factors (A7).
CREATE TABLE factor_checks (
    account_id TEXT PRIMARY KEY REFERENCES accounts (id),
    gap TEXT,
    checked_at BIGINT,
    due_at BIGINT NOT NULL
);
CREATE INDEX active_employees ON accounts (username) WHERE kind = 'employee' AND lifecycle = 'active';

-- Every version of the terms that the site has had (A4).
CREATE TABLE terms_versions (
    version TEXT PRIMARY KEY,
    -- The id of the last account that has been told. Null once all have.
    announced_up_to TEXT
);
