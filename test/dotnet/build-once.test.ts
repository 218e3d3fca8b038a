import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Build, buildOnce } from "../../manager/src/hosts/dotnet/build-once.js";
import { folder, until } from "../support/cli.js";

function writing(text: string, before: () => Promise<unknown> = async () => {}): Build {
  return {
    onWait() {},
    async run(workspace) {
      await before();
      mkdirSync(join(workspace, "out"));
      writeFileSync(join(workspace, "out", "host"), text);
      return join(workspace, "out");
    },
  };
}

test("of 64 that ask at once, one builds", async () => {
  const cache = folder();
  let [builds, waiting] = [0, 0];
  const build = writing("whole", () => until(() => waiting === 63).then(() => builds++));
  const read = async () => {
    await buildOnce(join(cache, "a"), { ...build, onWait: () => waiting++ });
    return readFileSync(join(cache, "a", "host"), "utf8");
  };
  expect(new Set(await Promise.all(Array.from({ length: 64 }, read)))).toEqual(new Set(["whole"]));
  expect([builds, readdirSync(cache)]).toEqual([1, ["a"]]);
});

test("a silent builder is overtaken, and does no harm if it wakes", async () => {
  const target = join(folder(), "a");
  const frozen = buildOnce(target, {
    ...writing("late", () => until(() => existsSync(target))),
    patienceMs: 1e7,
  });
  await buildOnce(target, { ...writing("first"), patienceMs: 200 });
  await frozen;
  expect(readFileSync(join(target, "host"), "utf8")).toBe("first");
});

test("a failed build leaves nothing behind", async () => {
  const cache = folder();
  const failing = writing("", () => Promise.reject(new Error("no network")));
  await expect(buildOnce(join(cache, "a"), failing)).rejects.toThrow("no network");
  expect(readdirSync(cache)).toEqual([]);
});
