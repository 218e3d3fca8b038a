import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../../proto/typescript/error.js";
import type { Progress } from "../../../proto/typescript/gen/fitzroy/v1/control.js";
import { settlesWithin } from "../../../proto/typescript/long-timer.js";
import type { TlsOptions } from "../../../proto/typescript/security.js";
import { type ControlAction, controlRun } from "../run/control-client.js";
import { readManifest } from "../run/read-manifest.js";
import { FILES } from "../store/files.js";

/** Calls a run's manager. Undefined when it has none. */
export type Control = (folder: string, action: ControlAction) => Promise<Progress | undefined>;

export interface RunStatus {
  /** The manager's own state; or "finishing" while it writes its last files, "unreachable" or "ended". */
  state: string;
  progress?: Progress;
  /** Why it is unreachable. */
  trouble?: string;
}

const PATIENCE_SECONDS = 4;
/** A manager renews its claim every 2 s. */
const FRESH_CLAIM_MS = 5000;

/** Only a manager that listens for others uses its certificate. */
export function remoteControl(tls: TlsOptions): Control {
  return async (folder, action) => {
    if (!existsSync(join(folder, FILES.join))) return undefined;
    const { listen, tlsCert } = readManifest(folder).settings;
    return controlRun(folder, action, listen !== undefined && tlsCert !== undefined ? tls : {});
  };
}

function isClaimed(folder: string): boolean {
  return readdirSync(folder)
    .filter((name) => name.startsWith("claim-"))
    .map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0)
    .some((written) => Math.abs(Date.now() - written) < FRESH_CLAIM_MS);
}

export async function statusOf(folder: string, control: Control): Promise<RunStatus> {
  const answer = control(folder, "status");
  try {
    if (!(await settlesWithin(PATIENCE_SECONDS, answer)))
      throw new Error("The run's manager does not answer.");
    const progress = await answer;
    if (progress && progress.state !== "finished") return { state: progress.state, progress };
    return { state: isClaimed(folder) ? "finishing" : "ended" };
  } catch (error) {
    // A manager that ends in mid-call has removed its join file by then.
    const isGone = !existsSync(join(folder, FILES.join));
    return isGone ? { state: "finishing" } : { state: "unreachable", trouble: messageOf(error) };
  }
}
