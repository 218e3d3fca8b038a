import { existsSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { fitzroy, launch, ROOT, start, until } from "../support/cli.js";
import { lacksNamespaces, makeNetwork } from "./network.js";
import { expectLocalResult, expectSuccess, project, readJson, SEARCH, untilWorking } from "./project.js";

const MANAGER = ["manager", "fitness.mjs", ...SEARCH, "--json", "--out", "run"];
const WORKER = ["worker", "fitness.mjs", "--join-file", "run/join.json", "--slots", "1"];

async function joinFileIn(cwd: string) {
  await until(() => existsSync(join(cwd, "run", "join.json")), "the join file");
  return readJson(cwd, "run", "join.json");
}

describe.skipIf(lacksNamespaces("Addresses"))("a node with several interfaces", () => {
  test("offers each but Docker's, and a worker finds the one that it can reach, over IPv6", async () => {
    const { hosts, remove } = makeNetwork(2, "IPv6");
    onTestFinished(remove);
    const place = project(1);
    const manager = hosts[0].fitzroy([...MANAGER, "--listen", "[::]:7000"], place);
    expect(await joinFileIn(place.cwd)).toMatchObject({
      address: "10.66.0.1:7000",
      alternatives: ["[fd77::1]:7000"],
    });
    const worker = hosts[1].fitzroy(WORKER, place);
    await expectLocalResult(await expectSuccess(manager.ended));
    expect(await worker.ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("[fd77::1]:7000"),
    });
  });

  test("offers only what --advertise names", async () => {
    const { hosts, remove } = makeNetwork(1);
    onTestFinished(remove);
    const place = project(1);
    hosts[0].fitzroy([...MANAGER, "--listen", "0.0.0.0:7000", "--advertise", "10.77.0.1"], place);
    const { address, alternatives } = await joinFileIn(place.cwd);
    expect([address, alternatives]).toEqual(["10.77.0.1:7000", undefined]);
  });
});

test("proxy variables divert a plain gRPC client, but neither a worker nor status", async () => {
  let diverted = 0;
  const proxy = createServer((socket) => {
    diverted++;
    socket.destroy();
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void proxy.close());
  await until(() => proxy.listening);
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const names = ["grpc_proxy", "https_proxy", "http_proxy", "all_proxy"].flatMap((name) => [
    name,
    name.toUpperCase(),
  ]);
  const env = { ...Object.fromEntries(names.map((name) => [name, url])), no_proxy: "", no_grpc_proxy: "" };
  const { cwd } = project(1, { hold: "" });

  const manager = start([...MANAGER, "--listen", "127.0.0.1:0"], { cwd, env });
  start(WORKER, { cwd, env });
  await untilWorking(cwd, 1);
  await expectSuccess(fitzroy(["status", "run"], { cwd, env }));
  const { address } = await joinFileIn(cwd);
  rmSync(join(cwd, "hold"));
  await expectLocalResult(await expectSuccess(manager.ended));
  expect(diverted).toBe(0);

  const plainClient = `const grpc = require("@grpc/grpc-js");
    new grpc.Client("${address}", grpc.credentials.createInsecure()).waitForReady(Date.now() + 60000, () => {});`;
  launch(process.execPath, ["-e", plainClient], { cwd: ROOT, env });
  await until(() => diverted > 0, "the plain client to be diverted");
});
