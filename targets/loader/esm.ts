import { register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { moduleUrl, type Announcement, type FileRead } from "./esm-protocol";
import type { GraphSettings } from "./source";

let port: MessagePort | undefined;
const filesRead: FileRead[] = [];

/** The hooks cost a thread, so they are registered only for the first target that needs them. */
function announce(announcement: Announcement): void {
  if (!port) {
    const { port1, port2 } = new MessageChannel();
    register(pathToFileURL(path.join(__dirname, "esm-hooks.js")), { data: port2, transferList: [port2] });
    port = port1;
  }
  port.postMessage(announcement);
}

/** Runs a file as an ES module of a target. */
export function importModule(file: string, settings: GraphSettings): Promise<unknown> {
  announce({ settings });
  return import(moduleUrl(file, settings.id));
}

/** Makes whatever a CommonJS file loads with `import()` part of its target. */
export function adoptImporter(importer: string, settings: GraphSettings): void {
  announce({ settings, importer });
}

/** The files that the hooks have read for a target so far. */
export function importedFiles(id: number): string[] {
  for (let next; port && (next = receiveMessageOnPort(port));) filesRead.push(next.message);
  return filesRead.filter((read) => read.id === id).map((read) => read.file);
}
