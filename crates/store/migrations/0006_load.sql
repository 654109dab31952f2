-- An hour of requests is too many to read through every ten seconds.
CREATE INDEX idempotency_keys_by_expiry ON idempotency_keys (expires_at);
