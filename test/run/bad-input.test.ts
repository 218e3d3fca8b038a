import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fitzroy, folder, freePort } from "../support/cli.js";
import { words } from "../support/problems.js";

const module = (variables: string, rest = "evaluate: (x) => x[0]") =>
  `export default { variables: ${variables}, ${rest} };`;
const ONE = "[{ min: 0, max: 1 }]";

async function refusal(args: string, files: Record<string, string>) {
  const cwd = folder({ "f.mjs": module(ONE), ...files });
  const { status, stdout, stderr } = await fitzroy(words(args), { cwd });
  expect(status, stderr).toBe(2);
  expect(stdout).toBe("");
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(stderr.match(/^error: /gm)).toHaveLength(1);
  return { stderr, madeFolder: existsSync(join(cwd, "fitzroy-runs")) };
}

test.each([
  [
    "run f.mjs",
    { "f.mjs": module('[{ name: "w", min: 2, max: 1 }]') },
    /f\.mjs: variable 1 \("w"\): its minimum 2 is above/,
  ],
  ["run f.mjs", { "f.mjs": module("[{ min: 0, max: 1, step: -1 }]") }, /step -1 is negative/],
  ["run f.mjs", { "f.mjs": module("[{ min: 0, max: 1, stepp: 1 }]") }, /"stepp".*Did you mean "step"/],
  ["run f.mjs", { "f.mjs": module(ONE, "evalute: () => 1") }, /f\.mjs: it has no evaluate function/],
  [
    "run f.mjs",
    { "f.mjs": module(ONE, 'evaluate() {}, objective: [{ goal: "max" }]') },
    /Did you mean "objectives"/,
  ],
  [
    "run f.mjs",
    { "f.mjs": module(ONE, 'evaluate() {}, objectives: [{ goal: "maximise" }]') },
    /Write "min" or "max"/,
  ],
  ["run f.mjs", { "f.mjs": "export default () => 1;" }, /declares no variables/],
  ["run f.mjs", { "f.mjs": '\nthrow new Error("no licence");' }, /no licence \(f\.mjs:2\)/],
  ["run f.ts", { "f.ts": "export default {\n  evaluate(x {\n};" }, /f\.ts:2/],
  ["run f.mjs", { "f.mjs": "export default {\n  evaluate(x {\n};" }, /f\.mjs:2/],
  ["run f.mjs", { "f.mjs": 'import "./gone.mjs";' }, /gone\.mjs/],
  [
    "run f.mjs",
    { "f.mjs": module("Array.from({ length: 100001 }, () => ({ min: 0, max: 1 }))") },
    /the limit is 100000/,
  ],
  ["run gone.ts", {}, /no fitness module gone\.ts/],
  ["run gone.txt", {}, /gone\.txt/],
  ["run d.txt", { "d.txt": "[DECISIONVARIABLES]\n0 1 1\n" }, /no Configuration\.xml beside it.*--fitness/],
  ["run d.txt --fitness f.mjs", { "d.txt": "[DECISIONVARIABLES]\n0 1 1\n5 1 1\n" }, /d\.txt.*line 3/],
  ["run f.mjs --max-trails 5", {}, /Did you mean --max-trials/],
  ["run f.mjs --max-trials 0", {}, /--max-trials must be a whole number from 1/],
  ["run f.mjs --timeout soon", {}, /--timeout must be a time/],
  ["run f.mjs --algorithm fmgaa", {}, /Did you mean "fmga"/],
  ["run f.mjs --algorithm fmga --async", {}, /cannot run with --async/],
  ["run f.mjs --params p.txt", { "p.txt": "seed 1\npopulaton 5\n" }, /p\.txt.*line 2.*Did you mean/],
  ["run f.mjs --params p.txt", { "p.txt": "seed 1\npopulation 1\n" }, /p\.txt, line 2: population must be/],
  ["run f.mjs --join-file notes.txt", { "notes.txt": "mine" }, /notes\.txt is not a join file/],
  ["manager f.mjs --listen nowhere", {}, /"nowhere" is not an address/],
  ["worker f.mjs", {}, /--manager host:port or --join-file/],
  ["resume .", {}, /not a run's folder/],
  ["status nothing", {}, /neither a run's folder nor/],
])("%s is refused before any search (%#)", async (args, files, message) => {
  const { stderr, madeFolder } = await refusal(args, files);
  expect(stderr).toMatch(message);
  expect(madeFolder).toBe(false);
});

test.each([
  ["evaluate: () => [1, 2]", /evaluate returned \[ 1, 2 \]/],
  ["evaluate: () => ({ objectives: [1], constraints: [2] })", /inequalities: \[\.\.\.\]/],
  ["evaluate: () => 1, objectives: [{}, {}]", /1 objective where the problem has 2/],
])("a result of the wrong shape is bad input: %s", async (rest, message) => {
  expect((await refusal("run f.mjs", { "f.mjs": module(ONE, rest) })).stderr).toMatch(message);
});

test.each(["manager", "serve"])("%s on a port in use", async (command) => {
  const port = await freePort();
  const server = createServer().listen(port, "127.0.0.1");
  onTestFinished(() => void server.close());
  const { stderr, madeFolder } = await refusal(`${command} f.mjs --listen 127.0.0.1:${port}`, {});
  expect(stderr.trim()).toBe(
    `error: Cannot listen on 127.0.0.1:${port}: the port is in use. Choose another, or port 0 for any free one.`,
  );
  expect(madeFolder).toBe(false);
});

test("a result may carry fields of the user's own", async () => {
  const cwd = folder({ "f.mjs": module(ONE, "evaluate: () => ({ objectives: [1], equivalentStress: 3 })") });
  expect((await fitzroy(words("check f.mjs"), { cwd })).stdout).toContain("ready to run");
});

test("a temporary folder that is missing is named", async () => {
  const cwd = folder({ "f.mjs": module(ONE) });
  const env = { TMPDIR: join(cwd, "none"), TEMP: join(cwd, "none") };
  expect(await fitzroy(words("check f.mjs"), { cwd, env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .* TMPDIR/),
  });
});
