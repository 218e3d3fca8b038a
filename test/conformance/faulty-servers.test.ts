import { status } from "@grpc/grpc-js";
import { describe, expect, test, vi } from "vitest";
import { checkServer } from "../../manager/src/conformance/check-server.js";
import { Connection } from "../../manager/src/conformance/connection.js";
import { checkToken } from "../../manager/src/conformance/token.js";
import { freePort } from "../support/cli.js";
import { mockFitness, type Quirks, TOKEN, weigh } from "./mock-fitness.js";

// Sending 63 MiB to every mock would be most of this file's time, so only a mock with a stated limit gets it.
const large = vi.hoisted(() => ({ isSent: false }));
vi.mock(import("../../manager/src/conformance/large-message.js"), async (original) => {
  const { checkLargeMessage } = await original();
  return {
    checkLargeMessage: async (...args: Parameters<typeof checkLargeMessage>) =>
      large.isSent ? checkLargeMessage(...args) : { outcome: "passed" as const, detail: "Not sent." },
  };
});

async function check(quirks: Quirks, options: Partial<Parameters<typeof checkServer>[0]> = {}) {
  large.isSent = quirks.messageBytes !== undefined;
  const { address, spent, stop } = await mockFitness(quirks);
  const findings = await checkServer({ address, security: { token: TOKEN }, ...options }).finally(stop);
  const named = (outcome: string) => findings.filter((finding) => finding.outcome === outcome);
  return { spent, failed: named("failed"), skipped: named("skipped").map(({ name }) => name), findings };
}

function raise(message: string): never {
  throw new Error(message);
}

type Fault = [fault: string, check: string, detail: RegExp, quirks: Quirks];
const anyFailed = (results: { failure?: object }[]) => results.some(({ failure }) => failure);

// biome-ignore format: a table
const QUICK_FAULTS: Fault[] = [
  ["has no fingerprint", "description", /no fingerprint/, { description: () => ({ fingerprint: "" }) }],
  ["changes its fingerprint", "description", /different/, { description: () => ({ fingerprint: `${performance.now()}` }) }],
  ["swaps a variable's bounds", "description", /x1: its minimum 2/, { description: () => ({ variables: [{ range: { min: 2, max: 1 } }] }) }],
  ["claims a million slots", "description", /1000000 slots/, { description: () => ({ slots: 1e6 }) }],
  ["sorts results by id", "batch order", /\[2, 7, 4000000000\]/, { reply: (all) => all.sort((a, b) => a.id - b.id) }],
  ["drops a result", "batch order", /one result for each/, { reply: (all) => all.slice(0, 2) }],
  ["keeps 31 bits of an id", "batch order", /one result for each/, { reply: (all) => all.map((r) => ({ ...r, id: r.id % 2 ** 31 })) }],
  ["gives numbers to the wrong ids", "batch order", /7 came back under id 2/, { reply: (all) => all.map((r, i) => ({ ...all[all.length - 1 - i], id: r.id })) }],
  ["cannot evaluate at all", "batch order", /no licence/, { reply: () => raise("no licence") }],
  ["reads x as singles", "exact doubles", /^x is rounded/, { fitness: (x) => weigh(x.map(Math.fround)) }],
  ["writes results as singles", "exact doubles", /^Results are rounded/, { fitness: (x) => Math.fround(weigh(x)) }],
  ["fails the call for one candidate", "failed candidate", /whole batch.*boom/, { reply: (all) => (anyFailed(all) ? raise("boom") : all) }],
  ["blames a failure's batch-mates", "failed candidate", /shared a batch/, { reply: (all) => (anyFailed(all) ? all.map(({ id }) => ({ id, failure: { message: "?" } })) : all) }],
  ["leaves out a failed candidate", "failed candidate", /one result for each/, { reply: (all) => all.filter(({ failure }) => !failure) }],
  ["hides a failure's cause", "failed candidate", /no message/, { reply: (all) => all.map((r) => (r.failure ? { ...r, failure: { message: "" } } : r)) }],
  ["keeps gRPC's 4 MiB limit", "large message", /RESOURCE_EXHAUSTED/, { messageBytes: 4 * 1024 * 1024 }],
  ["guards Describe only", "token", /Evaluate accepted .* no token/, { admits: (shown, method) => method === "Evaluate" || shown === `Bearer ${TOKEN}` }],
  ["takes any token", "token", /accepted .* wrong token/, { admits: (shown) => shown.startsWith("Bearer ") }],
  ["takes the token's start", "token", /start of the token/, { admits: (shown) => `Bearer ${TOKEN}`.startsWith(shown) }],
  ["takes the token with a tail", "token", /token and more/, { admits: (shown) => shown.startsWith(`Bearer ${TOKEN}`) }],
  ["refuses with the wrong status", "token", /not INTERNAL/, { refusal: status.INTERNAL }],
];

const SLOW_FAULTS: Fault[] = [
  ["is deaf while it works", "answers while busy", /DEADLINE/, { seconds: 0.02, deafWhileBusy: true }],
  ["finishes cancelled batches", "cancellation", /still busy/, { seconds: 0.02, ignoresCancellation: true }],
];

async function failsOnly(...[, name, detail, quirks]: Fault) {
  expect((await check(quirks)).failed).toEqual([
    { name, outcome: "failed", detail: expect.stringMatching(detail) },
  ]);
}

test.each(QUICK_FAULTS)("a server that %s fails '%s' and nothing else", failsOnly);
test.concurrent.each(SLOW_FAULTS)("a server that %s fails '%s' and nothing else", failsOnly);

test("a server with no token fails only off loopback", async () => {
  const { address, stop } = await mockFitness({ admits: () => true });
  const connection = new Connection(address, {});
  expect(await checkToken(connection, "node12")).toMatchObject({ outcome: "failed" });
  expect(await checkToken(connection, "::1")).toMatchObject({ outcome: "skipped" });
  connection.close();
  stop();
});

describe("a correct server", () => {
  const TIMED = ["answers while busy", "cancellation"];

  test("passes every check, for few evaluations when they are slow", async () => {
    const { failed, skipped, spent } = await check({ seconds: 0.4, messageBytes: 64 * 1024 * 1024 });
    expect([failed, skipped]).toEqual([[], []]);
    // A loaded machine may start a few more of the long batch, which has 50, before the cancellation arrives.
    expect(spent.evaluations).toBeLessThanOrEqual(20);
  });

  test.each<[string, Quirks, string[]]>([
    ["is instant", {}, TIMED],
    ["is constant", { fitness: () => 1 }, ["exact doubles", ...TIMED]],
    ["is noisy", { fitness: () => performance.now() / 7 }, ["exact doubles", ...TIMED]],
    ["prints six digits", { fitness: (x) => Number(weigh(x).toPrecision(6)) }, ["exact doubles", ...TIMED]],
    ["counts things", { fitness: (x) => Math.round(1000 * weigh(x)) }, ["exact doubles", ...TIMED]],
    ["never succeeds", { fitness: () => Number.NaN }, ["exact doubles", ...TIMED, "failed candidate"]],
    [
      "declares no variables",
      { description: () => ({ variables: [] }) },
      ["batch order", "exact doubles", ...TIMED, "failed candidate"],
    ],
  ])("whose fitness %s fails nothing, and what cannot be seen is skipped", async (_, quirks, unseen) => {
    expect(await check(quirks)).toMatchObject({ failed: [], skipped: unseen });
  });

  test("is sent only values that its variables can take", async () => {
    const seen: number[][] = [];
    const variables = [
      { min: 0.1, max: 0.3, step: 0.1 },
      { values: [25.4, 50.8] },
      { choices: ["steel", "pvc"] },
    ];
    await check({ description: () => ({ variables: [] }), fitness: (x) => seen.push(x) }, { variables });
    const taken = variables.map((_, column) => [...new Set(seen.map((x) => x[column]))].sort());
    expect(taken).toEqual([
      [0.1, 0.2, 0.3],
      [25.4, 50.8],
      [0, 1],
    ]);
  });

  test("is not blamed for the caller's wrong token or address", async () => {
    const refused = await check({}, { security: { token: "wrong" } });
    expect(refused.failed).toMatchObject([
      { name: "description", detail: expect.stringContaining("FITZROY_TOKEN") },
    ]);
    const absent = await check({}, { address: `127.0.0.1:${await freePort()}` });
    expect(absent.failed).toMatchObject([
      { name: "description", detail: expect.stringContaining("listens there") },
    ]);
    expect(absent.skipped).toHaveLength(7);
  });
});
