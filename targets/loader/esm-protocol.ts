import { pathToFileURL } from "node:url";
import type { GraphSettings } from "./source";

/** The query parameter that says which target an ES module belongs to, and so gives each its own copy. */
export const GRAPH_PARAMETER = "jsonhound";

/** Names the global symbol under which an ES module finds its target's `require`. */
export const REQUIRE_KEY = "jsonhound.require";

/** To the hooks: a target's settings, and perhaps one of its CommonJS files that calls `import()`. */
export interface Announcement {
  settings: GraphSettings;
  importer?: string;
}

/** From the hooks: a file was read for a target. */
export interface FileRead {
  id: number;
  file: string;
}

/** The URL of a file as a module of one target. */
export function moduleUrl(file: string, id: number): string {
  return `${pathToFileURL(file).href}?${GRAPH_PARAMETER}=${id}`;
}
