import type { ResumeOptions, RunOptions } from "../run/options.js";
import type { Outcome } from "../run/outcome.js";
import { startRun } from "../run/start-run.js";
import { attend, type LaunchFlags, splitFlags } from "./attend.js";

/** Every command that starts a run comes here. Undefined when this process only worked for another's run. */
export async function launchRun(flags: RunOptions & LaunchFlags): Promise<Outcome | undefined> {
  const [options, attendance] = splitFlags<RunOptions>(flags);
  return attend((hooks) => startRun(options, hooks), attendance);
}

export async function launchResume(folder: string, flags: ResumeOptions & LaunchFlags): Promise<void> {
  const [options, attendance] = splitFlags<ResumeOptions>(flags);
  const { resumeRun } = await import("../run/resume-run.js");
  await attend((hooks) => resumeRun(folder, options, hooks), attendance);
}
