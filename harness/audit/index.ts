export type * from "./contract";
export { runAudit } from "./run-audit";
