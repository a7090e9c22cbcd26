/** A finding's place in the order of urgency. A query must spell it exactly so to use the index on it. */
export const URGENCY =
  "CASE status WHEN 'regressed' THEN 0 WHEN 'open' THEN 1 WHEN 'flaky' THEN 2 WHEN 'fixed' THEN 3 ELSE 4 END";

/** Part of format 1: an index for each order of the findings list, so that a page reads only its own rows. */
export const LIST_INDEXES = `
CREATE INDEX findings_by_priority ON findings (${URGENCY}, severity, changed_at DESC);
CREATE INDEX findings_by_found ON findings (first_seen);
CREATE INDEX findings_by_hits ON findings (hits);
CREATE INDEX findings_by_size ON findings (size);
CREATE INDEX findings_by_title ON findings (title);
CREATE INDEX findings_by_name ON findings (target, title);
CREATE INDEX findings_by_change ON findings (status, changed_at);
CREATE INDEX findings_by_group ON findings (target, kind, check_name, severity, status, code);
`;
