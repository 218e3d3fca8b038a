import { isDeepStrictEqual } from "node:util";
import type { DescribeResponse } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import { LIMITS } from "../../../proto/typescript/limits.js";
import { variableFromWire } from "../../../proto/typescript/variable-spec.js";
import { variableFault, variableName } from "../problem/variable.js";
import type { Connection } from "./connection.js";
import { type Finding, failed, passed } from "./finding.js";

export function descriptionFault(description: DescribeResponse): string | undefined {
  const { variables, objectives, inequalities, equalities, slots } = description;
  const counts = [
    ["variables", variables.length, LIMITS.variables],
    ["objectives", objectives.length, LIMITS.objectives],
    ["constraints", inequalities.length + equalities.length, LIMITS.constraints],
    ["slots", slots, LIMITS.slotsPerWorker],
  ] as const;
  for (const [noun, count, limit] of counts) {
    if (count > limit) return `It declares ${count} ${noun}, and the limit is ${limit}.`;
  }
  for (const [index, spec] of variables.map(variableFromWire).entries()) {
    const fault = variableFault(spec);
    if (fault) return `Variable ${variableName(spec, index)}: ${fault}.`;
  }
  return undefined;
}

export async function checkDescription(
  connection: Connection,
  description: DescribeResponse,
): Promise<Finding> {
  const fault = descriptionFault(description);
  if (fault) return failed(fault);
  if (!description.fingerprint)
    return failed("It has no fingerprint, so stale code on a node would go unseen.");
  if (!isDeepStrictEqual(description, await connection.describe())) {
    return failed("Two calls gave different descriptions.");
  }
  const { variables, objectives, slots } = description;
  const count = (list: unknown[]): string => String(list.length || "not declared");
  return passed(`Variables: ${count(variables)}; objectives: ${count(objectives)}; slots: ${slots || 1}.`);
}
