import type { Reproducer } from "../corpus";
import { type TargetSpec, UserError, type Verdict } from "../harness";
import { HttpError } from "./http-error";
import type { Service } from "./service";
import type { Session } from "./session-pool";

/** How one target dealt with an input, or why it could not be asked. */
export type Outcome = { target: string } & (Verdict | { error: string });

/** Runs a job on a target. One that is broken or too slow gives an error to show, and spoils nothing else. */
export async function attempt<T>(
  { sessions }: Service,
  spec: TargetSpec,
  job: (session: Session) => Promise<T>,
): Promise<T | { error: string }> {
  try {
    return await sessions.use(spec, job);
  } catch (error) {
    if (error instanceof UserError || (error instanceof HttpError && error.status === 504))
      return { error: error.message };
    throw error;
  }
}

/** Gives one input to each of the targets, through whichever entries it has. */
export function outcomesOf(
  service: Service,
  specs: readonly TargetSpec[],
  reproducer: Reproducer,
): Promise<Outcome[]> {
  const { input, cuts, before, pattern, check } = reproducer;
  const run = async (session: Session): Promise<Verdict | { error: string }> => {
    const { exports } = session.profile;
    if ("base64" in input && !exports.includes("parseBytes") && !exports.includes("parseChunks")) {
      return { error: "It takes only text, and these bytes are not UTF-8." };
    }
    return session.run({
      input,
      before,
      pattern,
      check,
      cuts: exports.includes("parseChunks") ? cuts : undefined,
    });
  };
  return Promise.all(
    specs.map(async (spec) => ({ target: spec.name, ...(await attempt(service, spec, run)) })),
  );
}
