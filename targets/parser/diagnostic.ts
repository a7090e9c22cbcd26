import { type Code, CODES, type Family, type Severity } from "./codes";
import { drawFrame } from "./display/frame";
import { Lines } from "./display/lines";
import { type Path, PathFinder, spellPath } from "./display/paths";
import { wordingOf } from "./display/wording";
import type { Fault, Fix } from "./fault";
import type { DisplayOptions, Settings } from "./options";
import { findFaults, isError, type Source } from "./source";

/** One fault, put into words. Offsets and columns count UTF-16 code units of the decoded text. */
export interface Diagnostic {
  code: Code;
  severity: Severity;
  family: Family;
  message: string;
  suggestion: string;
  /** What should have stood there. */
  expected: string;
  offset: number;
  end: number;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  /** A second place that explains it, such as the bracket that is never closed. */
  related?: { offset: number; line: number; column: number; label: string };
  /** The section of RFC 8259 that settles it. */
  section: string;
  /** Its entry in the package's page of codes. */
  docs: string;
  /** The repair, where one is known. */
  fix?: Fix;
  /** Where in the document it lies, as in `$.users[0].name`. Worked out when first read. */
  readonly path: string;
  /** The lines around it with a caret; empty if redacted, or if there is no text. Drawn when read. */
  readonly frame: string;
}

const RELATED_LABELS: Partial<Record<Code, string>> = {
  "unexpected-end": "never closed",
  "unterminated-string": "never closed",
  "unterminated-comment": "never closed",
  "mismatched-bracket": "opened here",
  "missing-comma": "add a comma here",
  "duplicate-key": "first used here",
  "trailing-data": "the document ends here",
};

/** What the diagnostics of one call share. */
interface Context {
  lines: Lines;
  display: DisplayOptions;
  pathOf(index: number): Path | undefined;
}

class LazyDiagnostic implements Diagnostic {
  // Own and enumerable, so that spreading, JSON.stringify and templates see them like any other field.
  static readonly #lazyFields: PropertyDescriptorMap = {
    path: {
      enumerable: true,
      get(this: LazyDiagnostic): string {
        return spellPath(this.#context.pathOf(this.#index), this.#context.display.redact);
      },
    },
    frame: {
      enumerable: true,
      get(this: LazyDiagnostic): string {
        const { lines, display } = this.#context;
        return display.redact || lines.text === "" ? "" : drawFrame(lines, this, display);
      },
    },
  };

  readonly #context: Context;
  readonly #index: number;
  code: Code;
  severity: Severity;
  family: Family;
  message: string;
  suggestion: string;
  expected: string;
  offset: number;
  end: number;
  line: number;
  column: number;
  related: Diagnostic["related"];
  section: string;
  docs: string;
  fix: Fix | undefined;
  declare readonly path: string;
  declare readonly frame: string;

  constructor(fault: Fault, severity: Severity, context: Context, index: number) {
    const { code, variant, related } = fault;
    const { lines, display } = context;
    const info = CODES[code];
    const label = RELATED_LABELS[code];
    this.#context = context;
    this.#index = index;
    this.code = code;
    this.severity = severity;
    this.family = (variant === undefined ? undefined : info.variants?.[variant]?.family) ?? info.family;
    ({ message: this.message, suggestion: this.suggestion } = wordingOf(fault, lines, display));
    this.expected = fault.expected ?? info.expected;
    this.offset = fault.offset;
    this.end = fault.end;
    ({ line: this.line, column: this.column } = lines.locate(fault.offset));
    if (label && related !== undefined) this.related = { offset: related, ...lines.locate(related), label };
    this.section = info.section;
    this.docs = `docs/codes.md#${code}`;
    if (!display.redact) this.fix = fault.fix;
    Object.defineProperties(this, LazyDiagnostic.#lazyFields);
  }
}

/** Puts the faults of a source into words. They must be in order of offset. */
export function describeFaults(
  faults: readonly Fault[],
  source: Source,
  settings: Settings,
  display: DisplayOptions,
): Diagnostic[] {
  const offsets = faults.map((fault) => fault.offset);
  let paths: (Path | undefined)[] | undefined;
  const findPaths = (): (Path | undefined)[] => {
    const finder = new PathFinder(offsets);
    findFaults(source, { ...settings, allows: () => true }, { warnings: false, max: Infinity }, finder);
    return finder.finish();
  };
  const context: Context = {
    lines: new Lines(source.text),
    display,
    pathOf: (index) => (paths ??= findPaths())[index],
  };
  return faults.map(
    (fault, index) =>
      new LazyDiagnostic(fault, isError(fault.code, settings) ? "error" : "warning", context, index),
  );
}
