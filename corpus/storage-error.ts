/** A fault of the data folder that the user can put right. The CLI prints cause and remedy, and exits 2. */
export class StorageError extends Error {
  override readonly name = "StorageError";

  constructor(
    cause: string,
    /** What to do about it, as one sentence. */
    readonly remedy: string,
  ) {
    super(cause);
  }
}

/** Turns an error of SQLite or the file system into a {@link StorageError}; any other is returned as it is. */
export function explainStorageError(
  error: unknown,
  file: string,
  ifUnwritable = "Name a folder that you can write to, with --data DIR or JSONHOUND_DATA.",
): unknown {
  const { code, message } = error as { code?: unknown; message?: string };
  if (typeof code !== "string") return error;
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    return new StorageError(
      `Cannot write ${file}: the disk is full.`,
      "Free some space and run again; all that was stored before is intact.",
    );
  }
  if (/^SQLITE_IOERR/.test(code)) {
    return new StorageError(
      `Cannot use ${file}: the disk is full or failing (${code}).`,
      "Check the free space and the device, and run again; all that was stored before is intact.",
    );
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(file, message ?? code);
  if (/^SQLITE_BUSY/.test(code)) {
    return new StorageError(
      `${file} is locked by another program.`,
      "Close the program that holds a transaction open on it, and run again.",
    );
  }
  if (
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST|EISDIR|ENOENT|ELOOP|ENAMETOOLONG)/.test(
      code,
    )
  ) {
    return new StorageError(`Cannot write ${file} (${code}).`, ifUnwritable);
  }
  return error;
}

/** The refusal of a file that is not a sound database. */
export function damaged(file: string, detail: string): StorageError {
  return new StorageError(
    `${file} is damaged (${detail}), and was left untouched.`,
    "Put a backup in its place, or move it away to start afresh.",
  );
}
