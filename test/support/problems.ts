import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The source of a small constrained fitness module. `before` runs at the start of each evaluation, with
 * `x`, `seed`, `rank`, `signal` and `pause(ms)` in scope. Finished evaluations are logged to evaluated.log.
 */
export function bowl(before = "", extra = "") {
  return `
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { spawn } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
export default {
  variables: [0, 1, 2, 3].map((i) => ({ name: "v" + i, min: 0, max: 10, step: 0.1 })),
  setup: ({ rank }) => appendFileSync("slots.log", rank + " " + process.pid + "\\n"),
  async evaluate(x, { seed, rank, signal }) {
    ${before}
    appendFileSync("evaluated.log", x.join() + "\\n");
    return { objectives: [x.reduce((sum, v, i) => sum + (v - i) ** 2, 0)], inequalities: [3 - x[0] - x[1]] };
  },
  ${extra}
};`;
}

export function linesIn(dir: string, name: string) {
  const path = join(dir, name);
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
}

export const evaluated = (dir: string) => linesIn(dir, "evaluated.log");

export const slotPids = (dir: string) => linesIn(dir, "slots.log").map((line) => Number(line.split(" ")[1]));

export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // An orphan that nobody has reaped yet is dead too.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** A result without the one field that depends on the machine. */
export function timeless({ seconds: _seconds, ...rest }: Record<string, unknown>) {
  return rest;
}

/** Splits a command line that has no quoted words. */
export const words = (line: string) => line.trim().split(/\s+/);
