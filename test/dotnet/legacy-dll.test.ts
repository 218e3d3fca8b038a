import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { FailureKind } from "../../proto/typescript/gen/fitzroy/v1/fitness.js";
import { folder } from "../support/cli.js";
import { built, darwinHost, lacksDotnet } from "../support/dotnet.js";
import { lacks, runs } from "../support/toolchain.js";
import { buildFor, plant, RUNTIMES, serve, servePlant, startServer } from "./served.js";

for (const runtime of RUNTIMES) {
  describe.skipIf(lacksDotnet("Darwin DLLs", runtime))(`a Darwin DLL on ${runtime}`, () => {
    beforeAll(() => buildFor(runtime));

    test("keeps one instance on one thread, and fails candidates singly", async () => {
      const server = await servePlant(runtime, "Model");
      const [first, thrown, text, empty, last] = await server.evaluate([[0], [2], [3], [4], [0]], 7);
      expect(first).toMatchObject({ objectives: [42, 7, 1, 1], inequalities: [0.5], equalities: [0.25] });
      expect(thrown.failure?.kind).toBe(FailureKind.FAILURE_KIND_ERROR);
      expect(thrown.failure?.message).toMatch(
        /^System.InvalidOperationException: the pump is dry\n\s+at Plant.Model.Evaluate[^\n]*$/,
      );
      expect(text.failure).toEqual({
        kind: FailureKind.FAILURE_KIND_BAD_RESULT,
        message: "f[0] is a String. Add a double.",
      });
      expect(empty.failure?.message).toBe("The fitness gave no objective.");
      expect(last.objectives).toEqual([42, 7, 5, 1]);
      expect((await server.evaluate([[0]], 99))[0].objectives).toEqual([42, 7, 6, 1]);

      server.child.kill("SIGINT");
      const stdout = "model opened\nrank 7 terminated\nmodel finalised\n";
      expect(await server.ended).toMatchObject({ status: 0, stdout });
    });

    test.skipIf(lacks(runs("gcc", "--version"), "native dependencies", "gcc"))(
      "is found by a stale Windows path, with its managed and native dependencies",
      async () => {
        const configuration = await plant({ dllPath: String.raw`C:\R&D\bin\Debug\PLANT.DLL` });
        const dir = dirname(configuration);
        renameSync(join(dir, "Units.dll"), join(dir, "UNITS.DLL"));
        const source = await built("test/dotnet/fixtures/Plant/solver.c");
        execFileSync("gcc", ["-shared", "-fPIC", "-o", join(dir, "libsolver.so"), source]);
        const server = await serve(await darwinHost(runtime, configuration));
        expect(server.output.stderr).toContain(`PLANT.DLL does not exist here, so ${dir}/Plant.dll is used.`);
        expect((await server.evaluate([[1, 3]]))[0]).toMatchObject({ objectives: [36, 9] });
      },
    );

    test("names a missing dependency", async () => {
      const configuration = await plant();
      rmSync(join(dirname(configuration), "Units.dll"));
      const server = await serve(await darwinHost(runtime, configuration));
      expect((await server.evaluate([[1, 3]]))[0].failure?.message).toContain("Units");
    });

    if (runtime === "dotnet")
      test("says what to do about a native DLL for Windows", async () => {
        const server = await serve(await darwinHost(runtime, await plant({}, { "SOLVER.DLL": "MZ" })));
        const [{ failure }] = await server.evaluate([[1, 3]]);
        expect(failure?.message).toMatch(/SOLVER\.DLL loads only on Windows.* as libsolver\./);
      });

    test("may take a list by reference, and is disposed", async () => {
      const server = await servePlant(runtime, "Disposable");
      expect((await server.evaluate([[0.1]]))[0].objectives).toEqual([0.1]);
      server.child.kill("SIGTERM");
      expect(await server.ended).toMatchObject({ status: 0, stdout: "disposed\n" });
    });

    test("writes into a private copy, which is removed at the end", async () => {
      const scratch = folder();
      const configuration = await plant({}, { "data/a.txt": "", "old-run/journal.bin": "" });
      const host = await darwinHost(runtime, configuration);
      const server = await serve(host, ["--private-copy"], { FITZROY_SCRATCH_DIR: scratch });
      expect((await server.evaluate([[10]]))[0].objectives).toEqual([10]);
      const copy = join(scratch, readdirSync(scratch)[0], "project");
      const copied = ["out.txt", "data/a.txt", "old-run"].map((name) => existsSync(join(copy, name)));
      expect(copied).toEqual([true, true, false]);
      expect(existsSync(join(host.cwd, "out.txt"))).toBe(false);
      server.child.kill("SIGTERM");
      await server.ended;
      expect(readdirSync(scratch)).toEqual([]);
    });

    test.for([
      [
        { namespace: "Plants" },
        /no namespace Plants\. Correct FitnessDllNamespace.*namespace Plant, class Model, method Evaluate/s,
      ],
      [{ className: "model" }, /no class Plant\.model\. Correct FitnessDllClassName.*class Model/s],
      [{ methodName: "Run" }, /no method Run\. Correct FitnessFunctionName.*class Model, method Evaluate/s],
      [{ className: "Broken", methodName: "Short" }, /must take \(ArrayList x.*but is: Int32 Short\(/],
      [
        { className: "Broken" },
        /^The constructor of Plant.Broken failed: System.IO.IOException: the licence/,
      ],
      [{ dllPath: "Units.dll" }, /No method in the DLL takes .*namespace Units, class Length/s],
      [{ dllPath: "demand.txt" }, /cannot load .*demand\.txt/],
      [{ dllPath: String.raw`D:\Gone.dll` }, /Copy Gone\.dll beside this file/],
      [{ dllPath: String.raw`Your\Path\To\FitnessDLL` }, /still holds the placeholder/],
      [{ methodName: "" }, /<FitnessFunctionName> is missing or empty/],
    ] as const)("says what is wrong with %o", async ([fields, message]) => {
      const { status, stderr } = await startServer(await darwinHost(runtime, await plant(fields))).ended;
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/at (Fitzroy|System\.(Reflection|Runtime|Activator))|TargetInvocation/);
      expect(status).toBe(2);
    });

    test("names the line of broken XML", async () => {
      const configuration = await plant();
      writeFileSync(configuration, "<FitnessDLLConfiguration>\n<a>\n</b>");
      const { status, stderr } = await startServer(await darwinHost(runtime, configuration)).ended;
      expect([status, stderr]).toEqual([2, expect.stringContaining(`${configuration}:3: `)]);
    });
  });
}

test.skipIf(lacksDotnet("fingerprints", "mono"))(
  "the fingerprint follows the code and nothing else",
  async () => {
    const fingerprint = async (configuration: string, runtime: "dotnet" | "mono" = "dotnet") =>
      (await (await serve(await darwinHost(runtime, configuration))).describe()).fingerprint;
    const configuration = await plant();
    const original = await fingerprint(configuration);
    expect(original).toMatch(/^[0-9a-f]{64}$/);
    expect(await fingerprint(await plant({}, { "out.txt": "written by a run" }), "mono")).toBe(original);
    expect(await fingerprint(await plant({ className: "Probe" }))).not.toBe(original);
    expect(await fingerprint(await plant({}, { "libsolver.so.2": "native" }))).not.toBe(original);
    appendFileSync(join(dirname(configuration), "Units.dll"), "\0");
    expect(await fingerprint(configuration)).not.toBe(original);
  },
);
