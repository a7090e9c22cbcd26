import { INITIAL } from "./001-initial";
import { LIST_INDEXES } from "./001-list-indexes";

/** The SQL that makes format N from the one before is entry N - 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [INITIAL + LIST_INDEXES];
