import { setTimeout as sleep } from "node:timers/promises";
import { type ServerUnaryCall, type sendUnaryData, status } from "@grpc/grpc-js";
import { serveMock } from "./contract.js";

export const TOKEN = "correct-horse";

type Candidate = { id: number; x: number[] };
type Result = { id: number; objectives?: number[]; seconds?: number; failure?: { message: string } };
type Call = ServerUnaryCall<{ candidates: Candidate[] }, object>;

/** Each option replaces one part of a correct server. */
export interface Quirks {
  description?: () => object;
  fitness?: (x: number[]) => number;
  seconds?: number;
  /** May throw, which fails the call. */
  reply?: (results: Result[]) => Result[];
  admits?: (authorization: string, method: string) => boolean;
  refusal?: status;
  messageBytes?: number;
  deafWhileBusy?: boolean;
  ignoresCancellation?: boolean;
}

export const weigh = ([a, b]: number[]) => Math.sqrt(a) + b / 3;
const VARIABLES = [
  { name: "a", range: { min: 1, max: 2 } },
  { name: "b", range: { min: -5, max: 5 } },
];

export async function mockFitness(quirks: Quirks = {}) {
  const { fitness = weigh, seconds = 0, reply = (results) => results } = quirks;
  const { admits = (shown) => shown === `Bearer ${TOKEN}`, refusal = status.UNAUTHENTICATED } = quirks;
  const spent = { evaluations: 0 };
  let turn: Promise<unknown> = Promise.resolve();
  let stopped = false;

  async function evaluate(call: Call) {
    const results: Result[] = [];
    for (const { id, x } of call.request.candidates) {
      if (stopped || (call.cancelled && !quirks.ignoresCancellation)) break;
      spent.evaluations++;
      if (seconds) await sleep(seconds * 1000);
      results.push(
        x.length ? { id, objectives: [fitness(x)], seconds } : { id, failure: { message: "no x" } },
      );
    }
    return { results: reply(results) };
  }

  const guarded =
    (method: string, answer: (call: Call) => Promise<object>) =>
    (call: Call, done: sendUnaryData<object>) => {
      if (!admits(String(call.metadata.get("authorization")[0]), method)) return done({ code: refusal });
      answer(call).then((response) => done(null, response), done);
    };
  const methods = {
    Describe: guarded("Describe", async () => {
      if (quirks.deafWhileBusy) await turn;
      return { variables: VARIABLES, fingerprint: "mock", ...quirks.description?.() };
    }),
    Evaluate: guarded("Evaluate", (call) => {
      const answer = turn.then(() => evaluate(call));
      turn = answer.catch(() => {});
      return answer;
    }),
  };
  const { address, stop } = await serveMock("Fitness", methods, { messageBytes: quirks.messageBytes });
  const end = () => {
    stopped = true;
    stop();
  };
  return { address, spent, stop: end };
}
