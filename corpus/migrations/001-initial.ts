/** The columns by which `finding_counts` groups. */
const GROUP = "target, kind, check_name, severity, status, code";

const addTo = (row: "new" | "old", step: 1 | -1): string => `
  INSERT INTO finding_counts (${GROUP}, count)
  VALUES (${GROUP.replace(/\w+/g, `${row}.$&`)}, ${step})
  ON CONFLICT DO UPDATE SET count = count + excluded.count;`;

/** Format 1. Times are milliseconds since 1970; a column marked JSON holds the record that its comment names. */
export const INITIAL = `
CREATE TABLE targets (
  name TEXT PRIMARY KEY,
  spec TEXT,                            -- JSON TargetSpec; NULL when only its findings were imported
  profile TEXT,                         -- JSON TargetProfile; NULL until it has loaded once
  version TEXT,
  code_hash TEXT,
  error TEXT,                           -- why it did not load last time
  first_seen INTEGER NOT NULL,
  last_seen INTEGER NOT NULL
) STRICT;

CREATE TABLE target_versions (
  id INTEGER PRIMARY KEY,
  target TEXT NOT NULL REFERENCES targets,
  version TEXT NOT NULL,                -- '' when there is neither a package version nor a commit
  code_hash TEXT NOT NULL,
  first_seen INTEGER NOT NULL,
  last_seen INTEGER NOT NULL,
  UNIQUE (target, version, code_hash)
) STRICT;

CREATE TABLE campaigns (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,                   -- fuzz, serve or nightly
  state TEXT NOT NULL,                  -- running, finished, stopped, failed or interrupted
  options TEXT NOT NULL,                -- JSON: ms, runs, seed, workers, lane
  host TEXT NOT NULL,
  pid INTEGER NOT NULL,
  started_at INTEGER NOT NULL,
  seen_at INTEGER NOT NULL,             -- renewed about once a second while it runs
  ended_at INTEGER,
  executions INTEGER NOT NULL DEFAULT 0,
  stop_requested INTEGER NOT NULL DEFAULT 0,
  error TEXT
) STRICT;
CREATE INDEX campaigns_by_state ON campaigns (state);
CREATE INDEX campaigns_by_kind ON campaigns (kind, id);

CREATE TABLE campaign_targets (
  campaign INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
  target TEXT NOT NULL REFERENCES targets,
  version TEXT,
  code_hash TEXT,
  executions INTEGER NOT NULL,
  seconds REAL NOT NULL,                -- of workers' time
  slices INTEGER NOT NULL,
  edges INTEGER NOT NULL,
  edges_total INTEGER NOT NULL,
  inputs_start INTEGER NOT NULL,
  inputs_end INTEGER NOT NULL,
  open_findings INTEGER NOT NULL,
  error TEXT,
  PRIMARY KEY (campaign, target)
) STRICT, WITHOUT ROWID;
CREATE INDEX campaign_targets_by_target ON campaign_targets (target, campaign);

CREATE TABLE campaign_logs (
  id INTEGER PRIMARY KEY,
  campaign INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
  at INTEGER NOT NULL,
  level TEXT NOT NULL,                  -- info, warning or error
  target TEXT,
  message TEXT NOT NULL
) STRICT;
CREATE INDEX campaign_logs_by_campaign ON campaign_logs (campaign, id);

-- The time series. All the points of one moment share their "at".
CREATE TABLE campaign_points (
  campaign INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
  at INTEGER NOT NULL,
  target TEXT NOT NULL,
  executions INTEGER NOT NULL,          -- of this campaign so far
  per_second REAL NOT NULL,             -- since the point before
  edges INTEGER NOT NULL,
  edges_total INTEGER NOT NULL,
  open_findings INTEGER NOT NULL,
  PRIMARY KEY (campaign, at, target)
) STRICT, WITHOUT ROWID;
CREATE INDEX campaign_points_by_target ON campaign_points (target, at);

-- What a list shows. Every column is short; the input is in finding_reports.
-- Campaigns are named without a foreign key, since a finding outlives them.
CREATE TABLE findings (
  id TEXT PRIMARY KEY,
  target TEXT NOT NULL REFERENCES targets,
  kind TEXT NOT NULL,
  check_name TEXT NOT NULL,
  severity TEXT NOT NULL,
  code TEXT NOT NULL,                   -- the diagnostic or interop code, or ''
  title TEXT NOT NULL,
  preview TEXT NOT NULL,                -- the input as one short, printable line
  size INTEGER NOT NULL,                -- of the input, in bytes
  status TEXT NOT NULL,
  reason TEXT,                          -- why a campaign gave it that status
  failing INTEGER NOT NULL,             -- whether it failed when last run, whatever its status
  hits INTEGER NOT NULL,
  first_seen INTEGER NOT NULL,
  last_seen INTEGER NOT NULL,
  changed_at INTEGER NOT NULL,          -- when it was found or last changed status
  first_campaign INTEGER,
  last_campaign INTEGER,
  changed_campaign INTEGER,             -- the campaign that made that change, if one did
  note TEXT,
  assignee TEXT,
  link TEXT,
  intended INTEGER NOT NULL DEFAULT 0,
  duplicate_of TEXT REFERENCES findings
) STRICT;
CREATE INDEX findings_by_duplicate ON findings (duplicate_of) WHERE duplicate_of IS NOT NULL;

CREATE TABLE finding_reports (
  finding TEXT PRIMARY KEY REFERENCES findings ON DELETE CASCADE,
  report TEXT NOT NULL                  -- JSON Report
) STRICT;

-- Kept by triggers, so that no count reads the findings. A row stays when its count falls to 0.
CREATE TABLE finding_counts (
  target TEXT NOT NULL,
  kind TEXT NOT NULL,
  check_name TEXT NOT NULL,
  severity TEXT NOT NULL,
  status TEXT NOT NULL,
  code TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (${GROUP})
) STRICT, WITHOUT ROWID;
CREATE TRIGGER count_insert AFTER INSERT ON findings BEGIN ${addTo("new", 1)} END;
CREATE TRIGGER count_delete AFTER DELETE ON findings BEGIN ${addTo("old", -1)} END;
CREATE TRIGGER count_update AFTER UPDATE OF ${GROUP} ON findings BEGIN ${addTo("old", -1)} ${addTo("new", 1)} END;

-- Further inputs of a finding.
CREATE TABLE samples (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  finding TEXT NOT NULL REFERENCES findings ON DELETE CASCADE,
  hash TEXT NOT NULL,
  preview TEXT NOT NULL,
  size INTEGER NOT NULL,
  added_at INTEGER NOT NULL,
  reproducer TEXT NOT NULL,             -- JSON Reproducer
  UNIQUE (finding, hash)
) STRICT;

CREATE TABLE history (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  finding TEXT NOT NULL REFERENCES findings ON DELETE CASCADE,
  at INTEGER NOT NULL,
  actor TEXT NOT NULL,                  -- campaign or triage
  action TEXT NOT NULL,                 -- of a campaign: found, fixed, regressed, flaky or open
  before TEXT NOT NULL,                 -- JSON: the columns that changed, as they were
  after TEXT NOT NULL,                  -- JSON: the same columns, as they became
  reason TEXT,
  campaign INTEGER,
  version TEXT,
  code_hash TEXT,
  batch TEXT,                           -- shared by the rows of one action, which are undone together
  undone_by INTEGER REFERENCES history
) STRICT;
CREATE INDEX history_by_finding ON history (finding, id);
CREATE INDEX history_by_campaign ON history (campaign, action) WHERE campaign IS NOT NULL;
CREATE INDEX history_by_batch ON history (batch) WHERE batch IS NOT NULL;

-- What the lanes start from.
CREATE TABLE inputs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  target TEXT NOT NULL REFERENCES targets,
  hash TEXT NOT NULL,
  size INTEGER NOT NULL,                -- in bytes
  added_at INTEGER NOT NULL,
  input TEXT NOT NULL,                  -- JSON Input
  UNIQUE (target, hash)
) STRICT;
CREATE INDEX inputs_by_size ON inputs (target, size);

CREATE TABLE audits (
  id INTEGER PRIMARY KEY,
  target TEXT NOT NULL REFERENCES targets,
  at INTEGER NOT NULL,
  version TEXT,
  score REAL NOT NULL,                  -- the share of planted bugs that were caught, from 0 to 1
  result TEXT NOT NULL                  -- JSON
) STRICT;
CREATE INDEX audits_by_target ON audits (target, id);

CREATE TABLE workers (
  name TEXT PRIMARY KEY,
  kind TEXT NOT NULL,                   -- local or remote
  host TEXT NOT NULL,
  pid INTEGER NOT NULL,
  slots INTEGER NOT NULL,               -- how many slices it runs at once
  targets TEXT NOT NULL,                -- JSON: their names
  slices INTEGER NOT NULL,
  executions INTEGER NOT NULL,
  first_seen INTEGER NOT NULL,
  last_seen INTEGER NOT NULL            -- renewed every few seconds while it is there
) STRICT;
`;
