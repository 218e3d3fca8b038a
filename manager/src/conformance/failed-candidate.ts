import type { Result } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import type { Connection } from "./connection.js";
import { explain, type Finding, failed, passed, skipped } from "./finding.js";
import { goodTrials, orderFault, type Sample, succeeded } from "./sample.js";

/** A candidate with no values is the one input that nearly every fitness fails on, and at once. */
export async function checkFailedCandidate(connection: Connection, sample: Sample): Promise<Finding> {
  const [{ candidate }] = goodTrials(sample);
  const candidates = [candidate.x, [], candidate.x].map((x, id) => ({ ...candidate, x, id }));
  let results: Result[];
  try {
    results = await connection.evaluate({ candidates }, sample.patience);
  } catch (error) {
    return failed(`A candidate with no values failed its whole batch, with ${explain(error)}`);
  }
  const fault = orderFault(candidates, results);
  if (fault) return failed(fault);
  const [before, bad, after] = results;
  if (!succeeded(before) || !succeeded(after)) {
    return failed("A candidate that had succeeded failed when it shared a batch with a bad one.");
  }
  if (!bad.failure) return skipped("The fitness did not fail, even on a candidate with no values.");
  if (!bad.failure.message) return failed("The failure has no message, so the user cannot tell its cause.");
  return passed("A candidate with no values fails, and the others of its batch succeed.");
}
