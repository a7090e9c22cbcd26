const BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
// Zeros after the text. No token takes a zero, so every loop stops there with no test of the length.
const PADDING = 8;

/** A text's UTF-16 code units in a typed array, which is several times quicker to scan than a string. */
export class Units {
  readonly units: Uint16Array;
  private readonly bytes: Buffer;
  /** Where the last string or number that was read ends, or -1 if it was malformed. */
  end = 0;

  private constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(2 * (capacity + PADDING));
    this.units = new Uint16Array(this.bytes.buffer, this.bytes.byteOffset, capacity + PADDING);
  }

  private static readonly small = new Units(16_384);
  /** Held weakly, so that one large document does not cost its memory for good. */
  private static large: WeakRef<Units> | undefined;

  /** Copies a text. The array is reused, so the result is good only until the next call. */
  static of(text: string): Units {
    const { length } = text;
    let result = length + PADDING <= Units.small.units.length ? Units.small : Units.large?.deref();
    if (result === undefined || length + PADDING > result.units.length) {
      // A weak target lives until the running job ends, so a loop over ever longer texts must allocate seldom.
      Units.large = new WeakRef((result = new Units(2 ** Math.ceil(Math.log2(length)))));
    }
    result.bytes.write(text, "utf16le");
    if (BIG_ENDIAN) result.bytes.subarray(0, 2 * length).swap16();
    for (let at = length; at < length + PADDING; at++) result.units[at] = 0;
    return result;
  }

  /** The units from `start` up to `end` as a string. They must not be read again. */
  take(start: number, end: number): string {
    if (BIG_ENDIAN) this.bytes.subarray(2 * start, 2 * end).swap16();
    return this.bytes.toString("utf16le", 2 * start, 2 * end);
  }
}
