import { spawnSync } from "node:child_process";

/** Whether a command runs and exits with 0. */
export function runs(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** For `describe.skipIf`. Says what to install when a toolchain is absent, and fails instead under CI. */
export function lacks(present: boolean, suite: string, install: string): boolean {
  if (present) return false;
  const line = `${suite}: install ${install}`;
  if (process.env.CI === "true") throw new Error(`Cannot run ${line}`);
  process.stderr.write(`Skipped ${line}\n`);
  return true;
}
