import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type { Candidate } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import { LIMITS } from "../../../proto/typescript/limits.js";
import { type Connection, LIVENESS_SECONDS } from "./connection.js";
import { explain, type Finding, failed, hasCode, passed, skipped } from "./finding.js";
import { goodTrials, type Sample } from "./sample.js";

/** Below this, the time of the first few evaluations says little about that of a long batch. */
const SHORTEST_SECONDS = 0.002;
/** For a loaded machine and a slow network. */
const SLACK_SECONDS = 5;
const ARRIVAL_MS = 500;

interface Busy {
  answers: Finding;
  cancellation: Finding;
}

/**
 * Gives every slot a long batch, calls the server meanwhile, then cancels. A correct server spends about one
 * slow evaluation a slot on this, and one more to show that it is free again.
 */
export async function checkBusyServer(connection: Connection, sample: Sample, slots: number): Promise<Busy> {
  const [{ candidate, result }] = goodTrials(sample);
  const { seconds } = result;
  // A server may restart a slot to end its evaluation, and must then set it up again.
  const allowance = SLACK_SECONDS + 4 * seconds + 2 * sample.setupSeconds;
  const count = Math.ceil((3 * allowance) / seconds);
  const fits = count * (8 * candidate.x.length + 32) < LIMITS.messageBytes;
  if (!(seconds >= SHORTEST_SECONDS && fits)) {
    const finding = skipped("Evaluations are too quick, or report no time, to keep the server busy.");
    return { answers: finding, cancellation: finding };
  }

  const cancel = new AbortController();
  setMaxListeners(slots, cancel.signal);
  let running = slots;
  for (let slot = 0; slot < slots; slot++) {
    // Seeds differ so that a cache cannot answer.
    const candidates = Array.from({ length: count }, (_, id) => ({
      ...candidate,
      id,
      seed: slot * count + id + 2,
    }));
    const options = { seconds: Number.POSITIVE_INFINITY, signal: cancel.signal };
    const ended = (): void => void running--;
    connection.evaluate({ candidates }, options).then(ended, ended);
  }
  await sleep(ARRIVAL_MS);
  const answers = await checkAnswers(connection, seconds);
  const stayedBusy = running === slots;
  cancel.abort();
  if (!stayedBusy) {
    const finding = skipped("The long batch ended too soon to tell.");
    return { answers: answers.outcome === "failed" ? answers : finding, cancellation: finding };
  }
  return { answers, cancellation: await checkFreed(connection, candidate, allowance, count) };
}

async function checkAnswers(connection: Connection, evaluationSeconds: number): Promise<Finding> {
  // Half an evaluation, where that is long enough, exposes a server that answers only between candidates.
  const seconds = Math.min(LIVENESS_SECONDS, Math.max(SLACK_SECONDS, evaluationSeconds / 2));
  try {
    await Promise.all([connection.describe({ seconds }), connection.ping({ seconds })]);
  } catch (error) {
    return failed(`Describe and Health/Check must answer during a batch, but got ${explain(error)}`);
  }
  const caveat =
    seconds < evaluationSeconds ? "" : " Evaluations are too short to show it within a single one.";
  return passed(`Describe and Health/Check answer while every slot has a batch.${caveat}`);
}

async function checkFreed(
  connection: Connection,
  candidate: Candidate,
  seconds: number,
  count: number,
): Promise<Finding> {
  try {
    await connection.evaluate({ candidates: [candidate] }, { seconds });
  } catch (error) {
    return hasCode(error, status.DEADLINE_EXCEEDED)
      ? failed(`The server was still busy ${Math.round(seconds)} s after a batch of ${count} was cancelled.`)
      : failed(`The call after a cancelled one got ${explain(error)}`);
  }
  return passed(`A cancelled batch of ${count} is dropped, and the server takes new work.`);
}
