-- While a mail waits for one of its addresses: keyed hashes of those that have taken it.
ALTER TABLE outbox ADD COLUMN mailed_to TEXT;
