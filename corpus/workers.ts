import type { Corpus } from "./corpus";

/** A machine's pool of worker processes. */
export interface WorkerInfo {
  name: string;
  kind: "local" | "remote";
  host: string;
  pid: number;
  /** How many slices it runs at once. */
  slots: number;
  targets: string[];
}

export interface StoredWorker extends WorkerInfo {
  slices: number;
  executions: number;
  firstSeen: number;
  /** Renewed every few seconds while it is there. */
  lastSeen: number;
}

/** Records that a worker is there now. */
export function seeWorker(corpus: Corpus, { name, kind, host, pid, slots, targets }: WorkerInfo): void {
  corpus.run(
    `INSERT INTO workers VALUES (@name, @kind, @host, @pid, @slots, @targets, 0, 0, @now, @now)
     ON CONFLICT DO UPDATE SET pid = @pid, slots = @slots, targets = @targets, last_seen = @now`,
    { name, kind, host, pid, slots, targets: JSON.stringify(targets), now: Date.now() },
  );
}

/** Credits a worker with one slice. */
export function creditWorker(corpus: Corpus, name: string, executions: number): void {
  corpus.run("UPDATE workers SET slices = slices + 1, executions = executions + ? WHERE name = ?", [
    executions,
    name,
  ]);
}

/** Workers, the one seen last first. */
export function listWorkers(corpus: Corpus): StoredWorker[] {
  return corpus
    .all<Omit<StoredWorker, "targets"> & { targets: string }>(
      `SELECT name, kind, host, pid, slots, targets, slices, executions, first_seen AS firstSeen, last_seen AS lastSeen
       FROM workers ORDER BY last_seen DESC, name`,
    )
    .map((row) => ({ ...row, targets: JSON.parse(row.targets) as string[] }));
}
