export { addInput } from "./add-input";
export type * from "./contract";
export { asKnown, knownFindings } from "./known";
export { pruneInputs } from "./prune";
export { type Recheck, recheckFinding } from "./recheck";
export { runCampaign } from "./run-campaign";
