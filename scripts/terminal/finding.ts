import { describeInput, excerpt } from "../../corpus/input";
import type { Failure, Finding, Reproducer, Status } from "../../corpus/records";
import { counted, paint, safe } from "./output";
import { table } from "./table";

const STATUS_STYLES = {
  open: "yellow",
  regressed: "red",
  fixed: "green",
  flaky: "cyan",
  ignored: "dim",
  duplicate: "dim",
} as const;
const ROW_INPUT_LENGTH = 36;
const ROW_TITLE_LENGTH = 80;
const FULL_INPUT_LENGTH = 2000;
const MAX_FRAMES = 8;

/** A status in its colour. */
export function statusLabel(status: Status, stream?: NodeJS.WriteStream): string {
  return paint(STATUS_STYLES[status], status, stream);
}

/** One table for each target, with a row for each finding. Those in `fresh` are marked as new. */
export function findingsTable(findings: readonly Finding[], fresh: ReadonlySet<string> = new Set()): string {
  const byTarget = new Map<string, string[][]>();
  for (const finding of findings) {
    const { id, target, status, severity, check, title } = finding;
    const rows = byTarget.get(target) ?? [];
    byTarget.set(target, rows);
    rows.push([
      safe(id),
      fresh.has(id) && status === "open" ? paint("red", "new") : statusLabel(status),
      severity,
      check,
      paint("cyan", describeInput(finding, ROW_INPUT_LENGTH)),
      excerpt(title, ROW_TITLE_LENGTH),
    ]);
  }
  const heading = ["ID", "STATUS", "SEVERITY", "CHECK", "INPUT", "TITLE"];
  return [...byTarget]
    .map(
      ([target, rows]) =>
        `${paint("bold", safe(target))}: ${counted(rows.length, "finding")}\n${table(heading, rows)}`,
    )
    .join("\n\n");
}

/** Labelled lines; a field with no value is left out. Values must be safe already. */
export function fields(entries: Readonly<Record<string, string | undefined>>): string {
  return Object.entries(entries)
    .flatMap(([label, value]) =>
      value ? [paint("dim", label.padEnd(11)) + value.replaceAll("\n", `\n${" ".repeat(11)}`)] : [],
    )
    .join("\n");
}

/** A failing execution in full: the input, expected against observed, who is wrong, and the stack. */
export function describeFailure(failure: Reproducer & Failure & { verdict: string }): string {
  const { before, cuts, entry, path, stack, growth } = failure;
  const frames = stack?.slice(0, MAX_FRAMES).map((frame, index) => {
    const place = safe(`${frame.function} (${frame.file}:${frame.line}:${frame.column})`);
    return index === 0 && frame.source
      ? `${place}\n  ${paint("dim", excerpt(frame.source.trim(), 120))}`
      : place;
  });
  return fields({
    Before: before === undefined ? undefined : describeInput({ input: { text: before } }, FULL_INPUT_LENGTH),
    Input: paint("cyan", describeInput(failure, FULL_INPUT_LENGTH)),
    "Given to": entry === "parse" ? undefined : entry,
    Cuts: cuts?.length ? excerpt(`after byte ${cuts.join(", ")}`, 200) : undefined,
    Expected: safe(failure.expected),
    Observed: safe(failure.observed),
    At: path && safe(path),
    Growth: growth?.points
      .map(
        ({ size, cost }) => `${counted(size, "character")}: ${cost.toLocaleString("en-US")} ${growth.unit}`,
      )
      .join("\n"),
    Verdict: safe(failure.verdict),
    Stack: frames?.join("\n"),
  });
}

/** A finding under its title, with its failure in full. */
export function describeFinding(finding: Finding): string {
  const { id, title, target, kind, check, severity, status } = finding;
  const facts = [safe(id), safe(target), `${kind} (${check})`, severity, statusLabel(status)];
  return `${paint("bold", safe(title))}\n${facts.join(paint("dim", " · "))}\n\n${describeFailure(finding)}`;
}
