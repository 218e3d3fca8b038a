import { fitzroy, fitzroyJson, start, until } from "./cli.js";
import { timeless, words } from "./problems.js";

type Env = Record<string, string | undefined>;

/** Starts `fitzroy manager` on a free loopback port, writing to `<cwd>/run`. */
export async function startManager(cwd: string, args: string, env?: Env) {
  const manager = start(words(`manager ${args} --listen 127.0.0.1:0 --out run --json`), { cwd, env });
  const [, address] = await manager.says(/Listening on (\S+)/);
  return { ...manager, address, result: () => resultOf(manager) };
}

export async function resultOf(process: ReturnType<typeof start>) {
  const { status, stdout, stderr } = await process.ended;
  if (status !== 0) throw new Error(`Exit status ${status}:\n${stderr}`);
  return timeless(JSON.parse(stdout));
}

export async function runResult(cwd: string, args: string, env?: Env) {
  return timeless(await fitzroyJson(words(args), { cwd, env }));
}

export async function statusOf(cwd: string) {
  const { status, stdout } = await fitzroy(words("status run --json"), { cwd });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

export function untilStatus(cwd: string, what: string, holds: (status) => boolean) {
  return until(async () => {
    const status = await statusOf(cwd);
    return status && holds(status) && status;
  }, what);
}
