/** An adapter for a streaming parser that only emits events. */
import * as clarinet from "clarinet";

export const dialect = "json";

type Listen = (event: string, listener: (argument: never) => void) => void;

/** Builds values from the events. It checks nothing, so that every verdict is the parser's own. */
function collect(listen: Listen): unknown[] {
  const roots: unknown[] = [];
  const open: { container: object; key?: string }[] = [{ container: roots }];
  const add = (value: unknown): void => {
    const { container, key } = open[open.length - 1];
    if (Array.isArray(container)) container.push(value);
    // Plain assignment would give the adapter a `__proto__` bug of its own.
    else
      Object.defineProperty(container, key!, { value, writable: true, enumerable: true, configurable: true });
  };
  const enter = (container: object, key?: string): void => {
    add(container);
    open.push({ container, key });
  };
  const leave = (): void => {
    if (open.length > 1) open.pop();
  };
  listen("value", add);
  listen("key", (key: string) => (open[open.length - 1].key = key));
  listen("openobject", (key?: string) => enter({}, key));
  listen("openarray", () => enter([]));
  listen("closeobject", leave);
  listen("closearray", leave);
  listen("error", (error: Error) => {
    throw error;
  });
  return roots;
}

/** Parses a text through the package's plain interface. */
export function parse(text: string): unknown {
  const parser = clarinet.parser();
  const roots = collect((event, listener) => (parser[`on${event}`] = listener));
  parser.write(text).close();
  return roots[0];
}

/** Parses chunks through the package's stream, which decodes UTF-8 for itself. */
export function parseChunks(chunks: Uint8Array[]): unknown {
  const stream = clarinet.createStream();
  const roots = collect((event, listener) => stream.on(event, listener));
  for (const chunk of chunks) stream.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength));
  stream.end();
  return roots[0];
}
