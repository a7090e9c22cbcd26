import type { Diagnostic } from "../diagnostic";
import { styled } from "./style";
import { visible } from "./visible";

/** How {@link formatDiagnostic} lays a diagnostic out. */
export interface FormatOptions {
  /** The name to put before the line and column. */
  file?: string;
  /** One line, in the form that editors and CI logs link: `file:line:column: error code: message`. */
  brief?: boolean;
  color?: boolean;
}

/** The parts of a diagnostic that are printed. */
export type Printable = Pick<
  Diagnostic,
  "severity" | "message" | "suggestion" | "line" | "column" | "path" | "frame" | "docs"
> & { code: string; section?: string };

/** A diagnostic as text for a terminal or a log, with no final line break. */
export function formatDiagnostic(diagnostic: Printable, { file, brief, color }: FormatOptions = {}): string {
  const { severity, code, message, line, column } = diagnostic;
  const place = `${file === undefined ? "" : `${visible(file)}:`}${line}:${column}:`;
  const heading = `${place} ${styled(color, severity, `${severity} ${code}:`)} ${styled(color, "bold", message)}`;
  if (brief) return heading;
  const { frame, path, suggestion, section, docs } = diagnostic;
  const rows = [heading];
  if (frame) rows.push(frame);
  if (path !== "$") rows.push(`  ${styled(color, "help", "path:")} ${path}`);
  rows.push(`  ${styled(color, "help", "help:")} ${suggestion}`);
  rows.push(styled(color, "dim", `  see:  ${docs}${section ? `; RFC 8259, section ${section}` : ""}`));
  return rows.join("\n");
}
