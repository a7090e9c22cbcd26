import type { PeerInput } from "./differential";

/** Removes characters `from` up to `to`, and moves the cuts with what remains. */
function without({ text, cuts }: PeerInput, from: number, to: number): PeerInput {
  const characters = [...text];
  const [start, end] = [from, to].map((at) => Buffer.byteLength(characters.slice(0, at).join("")));
  const rest = characters.toSpliced(from, to - from).join("");
  const moved = cuts?.map((cut) => (cut <= start ? cut : Math.max(start, cut - (end - start))));
  return {
    text: rest,
    cuts: moved && [...new Set(moved)].filter((cut) => cut > 0 && cut < Buffer.byteLength(rest)),
  };
}

/** Deletes ever smaller runs of characters, until no deletion keeps the failure. */
export async function shrink(
  input: PeerInput,
  fails: (input: PeerInput) => Promise<boolean>,
): Promise<PeerInput> {
  const length = (): number => [...input.text].length;
  for (let before = Infinity; length() < before;) {
    before = length();
    for (let size = before; size > 0; size = size > 8 ? size >> 1 : size - 1) {
      for (let from = 0; from + size <= length();) {
        const smaller = without(input, from, from + size);
        if (await fails(smaller)) input = smaller;
        else from += size > 8 ? size >> 1 : 1;
      }
    }
  }
  return input;
}
