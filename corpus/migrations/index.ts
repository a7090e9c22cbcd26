import { INITIAL } from "./001-initial";

/** The SQL that makes format N from the one before is entry N - 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [INITIAL];
