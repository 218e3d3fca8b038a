import type { Connection } from "./connection.js";
import { type Finding, failed, passed } from "./finding.js";
import { goodTrials, orderFault, type Sample, sameNumbers, succeeded } from "./sample.js";

export async function checkBatchOrder(connection: Connection, sample: Sample): Promise<Finding> {
  const fault = orderFault(sample.candidates, sample.results);
  if (fault) return failed(fault);
  const idsOnly = "The ids come back in order. Whether the numbers follow them cannot be told:";
  const [first, ...others] = goodTrials(sample);
  if (others.every(({ result }) => sameNumbers(result, first.result))) {
    return passed(`${idsOnly} no two candidates gave different results.`);
  }

  const alone = async () =>
    (await connection.evaluate({ candidates: [first.candidate] }, sample.patience))[0];
  const again = await alone();
  if (succeeded(again) && sameNumbers(again, first.result)) {
    return passed("Results come back in order, and a candidate gives the same numbers alone as in a batch.");
  }
  // A noisy fitness with few possible results can match another candidate's by chance.
  const owner = others.find(({ result }) => succeeded(again) && sameNumbers(again, result));
  const confirmation = owner && (await alone());
  if (owner && succeeded(confirmation) && sameNumbers(confirmation, owner.result)) {
    return failed(`The numbers of candidate ${first.candidate.id} came back under id ${owner.candidate.id}.`);
  }
  return passed(`${idsOnly} the fitness does not repeat its results.`);
}
