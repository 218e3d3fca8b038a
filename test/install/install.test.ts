import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { folder, launch, ROOT } from "../support/cli.js";
import { built, lacksDotnet } from "../support/dotnet.js";
import { words } from "../support/problems.js";

const withoutDotnet = lacksDotnet("the installed package's DLL test");

async function run(command: string, args: string[], cwd: string) {
  const { status, stdout, stderr } = await launch(command, args, { cwd }).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** The tests have built `dist` already, and others are using it. */
async function tarball() {
  const destination = folder();
  const [{ filename }] = JSON.parse(
    await run("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", destination], ROOT),
  );
  return [join(destination, filename), "--ignore-scripts"];
}

/** What is committed, that is. */
const gitUrl = async () => [`git+${pathToFileURL(ROOT).href}`];

const USER_CODE = `
import { optimize } from "fitzroy";
import { defineFitness } from "fitzroy/worker";
defineFitness({ setup: () => ({ scale: 2 }), evaluate: (x, { state }) => x[0] * state.scale });
// @ts-expect-error: the declarations must be real types
export const wrong = () => optimize({ maxTrials: "many" });
const { solutions } = await optimize({ problem: "start/fitness.ts", maxTrials: 5 });
console.log(solutions.length);`;

describe.skipIf(process.platform === "win32").each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (_name, source) => {
  test.each(["into a folder", "globally"])(
    "%s, it runs the main job, a TypeScript fitness, a DLL and the page",
    { timeout: 400_000 },
    async (where) => {
      const [cwd, prefix] = [folder({ "package.json": '{ "type": "module" }' }), folder()];
      const isGlobal = where === "globally";
      await run(
        "npm",
        [
          "install",
          "--prefer-offline",
          "--no-audit",
          ...(isGlobal ? ["--global", "--prefix", prefix] : []),
          ...(await source()),
        ],
        cwd,
      );
      const bin = isGlobal ? join(prefix, "bin/fitzroy") : join(cwd, "node_modules/.bin/fitzroy");
      const installed = join(isGlobal ? join(prefix, "lib") : cwd, "node_modules/fitzroy");
      const fitzroy = (line: string) => run(bin, words(line), cwd);

      const carried = [
        "proto/fitzroy/v1/fitness.proto",
        "worker-sdk/cpp/CMakeLists.txt",
        "worker-sdk/python/pyproject.toml",
        "LICENSE",
      ];
      expect([...carried, "test", "bench"].filter((path) => existsSync(join(installed, path)))).toEqual(
        carried,
      );

      await fitzroy("init network --example two-loop");
      expect(await fitzroy("run network/fitness.ts --seed 1 --max-trials 5000 --out sized")).toContain(
        "Best cost: 419,000",
      );
      await fitzroy("init start");
      expect(await fitzroy("check start/fitness.ts")).toContain("ready to run");
      if (!withoutDotnet) {
        const decisions = await built("examples/darwin-linear/Decision.txt");
        expect(await run(bin, ["check", decisions], cwd)).toContain("ready to run");
      }

      const page = launch(bin, words("ui --no-open"), { cwd });
      const [url] = await page.says(/http:\/\/127\.0\.0\.1\S+/);
      const response = await fetch(url);
      expect([response.status, (await response.text()).length > 50_000]).toEqual([200, true]);
      await fitzroy("report sized");
      expect(readFileSync(join(cwd, "sized/report.html"), "utf8")).toContain("419000");

      if (isGlobal) return;
      for (const name of ["user.ts", "user.js"]) writeFileSync(join(cwd, name), USER_CODE);
      expect(await run(process.execPath, ["user.js"], cwd)).toBe("5\n");
      await run(
        join(ROOT, "node_modules/.bin/tsc"),
        words("--noEmit --strict --module nodenext --target es2022 user.ts"),
        cwd,
      );
    },
  );
});
