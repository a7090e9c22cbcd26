/** The part of clarinet that its adapter uses; the package ships no types. */
declare module "clarinet" {
  type Listener = (argument: never) => void;
  export function parser(): { write(text: string): { close(): void }; [handler: `on${string}`]: Listener };
  export function createStream(): {
    on(event: string, listener: Listener): void;
    write(chunk: Buffer): void;
    end(): void;
  };
}
