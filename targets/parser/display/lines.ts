/** Turns offsets into lines and columns. LF, CRLF and a lone CR each end a line. */
export class Lines {
  private readonly starts: number[];
  private scanned = 0;

  constructor(readonly text: string) {
    // An editor shows no byte order mark, so it takes no column.
    this.starts = [text.charCodeAt(0) === 0xfeff ? 1 : 0];
  }

  /** The line and column of an offset, both from 1. Columns count UTF-16 code units, as offsets do. */
  locate(offset: number): { line: number; column: number } {
    const { starts } = this;
    while (this.scanned < offset && this.scanLine());
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: Math.max(1, offset - starts[low] + 1) };
  }

  /** Where a line starts, and where it ends before its line break; undefined if there is no such line. */
  span(line: number): { start: number; end: number } | undefined {
    const { starts, text } = this;
    while (starts.length <= line && this.scanLine());
    if (line < 1 || line > starts.length) return undefined;
    const start = starts[line - 1];
    if (line === starts.length) return { start, end: text.length };
    const next = starts[line];
    return { start, end: next - (next - 2 >= start && text.startsWith("\r\n", next - 2) ? 2 : 1) };
  }

  private scanLine(): boolean {
    const { text } = this;
    while (this.scanned < text.length) {
      const unit = text.charCodeAt(this.scanned++);
      if (unit === 0x0a || (unit === 0x0d && text[this.scanned] !== "\n")) {
        this.starts.push(this.scanned);
        return true;
      }
    }
    return false;
  }
}
