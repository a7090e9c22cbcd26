/** A mistake that the user can put right. The CLI prints cause and remedy, with no stack, and exits 2. */
export class UserError extends Error {
  override readonly name = "UserError";

  constructor(
    cause: string,
    /** What to do about it, as one sentence. */
    readonly remedy?: string,
  ) {
    super(cause);
  }
}
