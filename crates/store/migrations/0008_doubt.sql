-- An earlier personnummer does not count until it is attested (E4). An interim number has a letter
-- in its ninth place, and a samordningsnummer a day above 59.
ALTER TABLE person_numbers ADD COLUMN counts BIGINT NOT NULL DEFAULT 1;
UPDATE person_numbers SET counts = 0
WHERE SUBSTR(number, 7, 1) IN ('0', '1', '2', '3')
    AND SUBSTR(number, 9, 1) IN ('0', '1', '2', '3', '4', '5', '6', '7', '8', '9')
    AND NOT EXISTS (
        SELECT 1 FROM people p
        WHERE p.id = person_numbers.person_id AND p.number = person_numbers.number
    );
CREATE INDEX person_numbers_unattested ON person_numbers (person_id) WHERE counts = 0;

-- When staff last changed the address (E8).
ALTER TABLE people ADD COLUMN address_changed_at BIGINT;
-- For the accounts that an external sign-in without a known number may be for.
CREATE INDEX people_by_birth_date ON people (birth_date);

-- The log's position at the latest undone visit, objection or security block (E11).
ALTER TABLE people ADD COLUMN disowned_at_position BIGINT NOT NULL DEFAULT 0;

-- A saved document stops counting once the owner objects or security blocks the account (E6).
UPDATE people SET saved_identity = NULL
WHERE saved_identity IS NOT NULL AND (
    SELECT e.kind FROM accounts a JOIN events e ON e.account_id = a.id
    WHERE a.person_id = people.id
        AND (e.kind IN ('owner_objected', 'second_approval_given')
            OR (e.kind = 'account_blocked' AND e.facts LIKE '%"security"%'))
    ORDER BY e.seq DESC LIMIT 1
) IN ('owner_objected', 'account_blocked');

-- What devices have read from documents, and which have been rejected (E13, E14). The reference and
-- each value in the fingerprint are keyed hashes.
CREATE TABLE document_sightings (
    reference TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    is_rejection BIGINT NOT NULL,
    log_position BIGINT NOT NULL,
    visit_id TEXT,
    expires_at BIGINT NOT NULL
);
CREATE INDEX document_sightings_by_reference ON document_sightings (reference);
CREATE INDEX document_sightings_by_visit ON document_sightings (visit_id);
CREATE INDEX document_sightings_by_expiry ON document_sightings (expires_at);
