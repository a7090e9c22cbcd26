#!/usr/bin/env node
import { buildProgram } from "./cli-program";
import { reportFailure } from "./terminal/failure";
import { tolerateClosedPipes } from "./terminal/output";
import { leaveIfStopped } from "./terminal/signals";

async function main(args: string[]): Promise<void> {
  tolerateClosedPipes();
  try {
    await buildProgram(args).parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
  leaveIfStopped();
}

void main(process.argv.slice(2));
