import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { until } from "../support/cli.js";
import { lacksNamespaces, makeNetwork } from "./network.js";
import { expectLocalResult, expectSuccess, project, readJson, SEARCH, untilWorking } from "./project.js";

describe.skipIf(lacksNamespaces("A partition"))("three hosts", () => {
  test("survive a partition and its healing", async () => {
    const { hosts, remove } = makeNetwork(3);
    onTestFinished(remove);
    const [home, near, far] = hosts;
    const place = project(2, { hold: "", slow: "300" });
    const manager = home.fitzroy(
      ["manager", "fitness.mjs", ...SEARCH, "--json", "--out", "run", "--listen", "0.0.0.0:0"],
      place,
    );
    const workers = Object.entries({ near, far }).map(([name, host]) =>
      host.fitzroy(
        ["worker", "fitness.mjs", "--join-file", "run/join.json", "--slots", "1", "--name", name],
        place,
      ),
    );
    const evaluationsOf = async (worker: string): Promise<number | undefined> => {
      const status = JSON.parse(await expectSuccess(home.fitzroy(["status", "run", "--json"], place).ended));
      return status.workers.find(({ name }: { name: string }) => name === worker)?.evaluations;
    };

    // Both are in the middle of an evaluation, so the generation cannot end without far's candidate.
    await untilWorking(place.cwd, 2);
    far.cutOff();
    const cutAt = performance.now();
    rmSync(join(place.cwd, "hold"));
    await manager.says(/Worker far was lost/);
    expect(performance.now() - cutAt).toBeLessThan(30_000);
    await until(() => readJson(place.cwd, "run", "result.json").trials > 40, "the second generation");
    expect(await evaluationsOf("far")).toBeUndefined();

    await workers[1].says(/Lost the manager/);
    far.heal();
    await workers[1].says(/Lost the manager.*Joined the manager/s);
    await until(async () => ((await evaluationsOf("far")) ?? 0) > 1, "far to work again");
    rmSync(join(place.cwd, "slow"));
    await expectLocalResult(await expectSuccess(manager.ended));
    for (const { ended } of workers) await expectSuccess(ended);
  });
});
