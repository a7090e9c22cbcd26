/** jsonhound's own parser as a target, named `reference`. It tolerates nothing. */
export { parse } from "./parser";
export const dialect = "json";
