import { join } from "node:path";
import { expect, test } from "vitest";
import { FitzroyError, optimize, type Progress, resume } from "../../manager/src/index.js";
import { serve, startWorker } from "../../worker-sdk/typescript/src/index.js";
import { folder, freePort } from "../support/cli.js";
import { runResult } from "../support/fleet.js";

const FITNESS =
  "export default { variables: [{ min: 0, max: 9 }, { min: 0, max: 9 }], evaluate: (x) => (x[0] - 2) ** 2 + x[1] };";
const onNotice = () => undefined;

function project() {
  const cwd = folder({ "f.mjs": FITNESS });
  return { cwd, options: { problem: join(cwd, "f.mjs"), out: join(cwd, "out"), seed: 5, onNotice } };
}

test("optimize gives what the command gives, with workers and servers started from code", async () => {
  const { cwd, options } = project();
  const listen = `127.0.0.1:${await freePort()}`;
  const worker = await startWorker({
    fitness: options.problem,
    manager: listen,
    slots: 1,
    onNotice,
  });
  const server = await serve({ fitness: options.problem, slots: 1, onNotice });
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => reports.push(progress);
  const result = await optimize({
    ...options,
    maxTrials: 300,
    workers: 0,
    listen,
    connect: [server.address],
    onProgress,
  });
  for (const each of [worker, server]) each.drain();
  await Promise.all([worker.finished, server.finished]);
  expect(result).toMatchObject(await runResult(cwd, "run f.mjs --seed 5 --max-trials 300"));
  const last = reports[reports.length - 1];
  expect(last.state).toBe("finished");
  expect(last.workers.reduce((sum, { evaluations }) => sum + evaluations, 0)).toBe(300);
});

test("an abort keeps the results, and resume carries on", async () => {
  const { options } = project();
  const abort = new AbortController();
  const onProgress = ({ trials }) => trials > 0 && abort.abort();
  const first = await optimize({
    ...options,
    algorithm: "ga",
    maxTime: "1h",
    workers: 1,
    signal: abort.signal,
    onProgress,
  });
  expect(first.stopReason).toBe("interrupted");
  expect(first.solutions).toHaveLength(10);
  expect((await resume(first.out, { maxTrials: first.trials + 5, onNotice })).trials).toBe(first.trials + 5);
});

test("a misspelt option is an error with a code", async () => {
  const error = await optimize({ ...project().options, maxTrails: 5 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FitzroyError);
  expect(error).toMatchObject({
    code: "bad-input",
    message: 'There is no option "maxTrails". Did you mean "maxTrials"?',
  });
});
