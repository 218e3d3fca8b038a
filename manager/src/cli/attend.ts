import { infeasibilityNotice } from "../run/missed-constraints.js";
import { DEFAULTS } from "../run/options.js";
import type { Outcome } from "../run/outcome.js";
import type { Run, RunHooks } from "../run/run.js";
import { counted, formatSpaceSize } from "../text/format.js";
import { progressLine } from "./progress-line.js";
import { onShutdown } from "./signals.js";
import { summaryLines } from "./summary.js";
import { printLines, Terminal } from "./terminal.js";

/** Flags that concern the command line rather than the run. */
export interface LaunchFlags {
  json?: boolean;
}

/** Parts a command's flags into the run's options and how to attend it. */
export function splitFlags<T>({ json, ...options }: T & LaunchFlags): [T, Attendance] {
  return [options as T, { json }];
}

export interface Attendance {
  json?: boolean;
  /** Called once the run is live. What it gives is called when the run has ended. */
  alongside?(run: Run, notify: (line: string) => void): Promise<() => Promise<void>>;
}

/** Starts a run and stays with it: progress on stderr, signals, and the result on stdout. */
export async function attend(
  start: (hooks: RunHooks) => Promise<Run>,
  { json, alongside }: Attendance,
): Promise<Outcome> {
  const terminal = new Terminal();
  const interruption = new AbortController();
  let run: Run | undefined;
  const stopListening = onShutdown(
    () => (run?.progress().state === "stopping" ? run.kill() : interruption.abort()),
    () => (run ? run.kill() : process.exit(1)),
  );
  try {
    run = await start({
      notify: terminal.notify,
      output: terminal.print,
      progress: (progress) =>
        terminal.status(
          progressLine(progress),
          `${progress.state} ${progress.trials} ${progress.workers.length}`,
        ),
      signal: interruption.signal,
    });
    terminal.notify(introduction(run));
    const live = run;
    const finish = await alongside?.(run, terminal.notify).catch(async (error) => {
      live.kill();
      await live.ended;
      throw error;
    });
    const { outcome, fault } = await run.ended;
    terminal.clear();
    if (json) {
      const notice = infeasibilityNotice(outcome);
      if (notice) terminal.notify(notice);
      process.stdout.write(`${JSON.stringify(outcome.result)}\n`);
    } else if (!fault || outcome.solutions.length > 0) {
      printLines(summaryLines(outcome));
    }
    await finish?.();
    if (fault) throw fault;
    return outcome;
  } finally {
    stopListening();
  }
}

function introduction({ manifest, folder, trials, address }: Run): string {
  const { variables, settings, seed } = manifest;
  const { log10Size } = trials.space;
  return [
    `${counted(variables.length, "variable")}, ${formatSpaceSize(log10Size)} possible ${log10Size === 0 ? "solution" : "solutions"}. ` +
      `Algorithm ${settings.algorithm ?? DEFAULTS.algorithm}, seed ${seed}.`,
    `The run's folder is ${folder}`,
    ...(settings.listen === undefined ? [] : [`Listening on ${address}`]),
  ].join("\n");
}
