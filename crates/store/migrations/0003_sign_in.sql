ALTER TABLE desks ADD COLUMN credential_hash TEXT;
ALTER TABLE desks ADD COLUMN enrolled_at BIGINT;
ALTER TABLE desks ADD COLUMN revoked_at BIGINT;
ALTER TABLE desks ADD COLUMN token_hash TEXT;
ALTER TABLE desks ADD COLUMN token_expires_at BIGINT;

DROP TABLE sign_in_requests;
CREATE TABLE sign_in_requests (
    id TEXT PRIMARY KEY,
    purpose TEXT NOT NULL,
    entity_id TEXT NOT NULL,
    -- Of the browser's cookie, or of the desk and its challenge.
    holder_hash TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    ticket_hash TEXT UNIQUE,
    result TEXT
);

-- External sign-ins that no number ties to an account (A3). They belong to no person's record,
-- and are deleted when they expire.
CREATE TABLE external_attempts (
    id TEXT PRIMARY KEY,
    subject_hash TEXT NOT NULL UNIQUE,
    made_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    -- Who signed in. It is null once the attempt has been decided.
    guest TEXT,
    -- The latest visit that took it up.
    visit_id TEXT,
    -- The activation key that an approval holds for them.
    code_id TEXT
);
