import type { HistoryEntry } from "./history";

const BY_CAMPAIGN: Record<string, string> = {
  found: "Found",
  fixed: "No longer fails",
  regressed: "Fails again",
  flaky: "Fails only at times",
  open: "Fails steadily",
};

function changesOf({ before, after }: HistoryEntry): string[] {
  const parts: string[] = [];
  if (after.created) parts.push(`split an input off as ${String(after.created)}`);
  else if (before.created) parts.push(`took back the input of ${String(before.created)}`);
  else if (after.duplicate_of) parts.push(`merged into ${String(after.duplicate_of)}`);
  else if (before.duplicate_of) parts.push(`split from ${String(before.duplicate_of)}`);
  else if (after.intended) parts.push("marked as intended");
  else if (after.status) parts.push(`status set to ${String(after.status)}`);
  else if (before.intended) parts.push("no longer intended");
  if ("assignee" in after)
    parts.push(after.assignee ? `assigned to ${String(after.assignee)}` : "unassigned");
  if ("link" in after) parts.push(after.link ? `linked to ${String(after.link)}` : "link removed");
  if ("note" in after) parts.push(after.note ? `note: ${String(after.note)}` : "note removed");
  return parts;
}

/** Says what a history entry did. It quotes notes as they are, so a terminal must escape it. */
export function describeEntry(entry: HistoryEntry): string {
  if (entry.actor === "campaign") return BY_CAMPAIGN[entry.action] ?? entry.action;
  const text = changesOf(entry).join("; ") || entry.action;
  return entry.action === "undo" ? `Undone: ${text}` : text[0].toUpperCase() + text.slice(1);
}
