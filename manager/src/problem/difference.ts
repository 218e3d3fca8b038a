import { OUTPUT_KINDS, type Outputs } from "./problem.js";
import { type VariableSpec, variableName } from "./variable.js";

function domainText(spec: VariableSpec): string {
  if ("values" in spec) return `the values ${spec.values.join(", ")}`;
  if ("choices" in spec) return `the choices ${JSON.stringify(spec.choices)}`;
  return `${spec.min} to ${spec.max}${spec.step ? ` in steps of ${spec.step}` : ", continuous"}`;
}

/** The first way in which some variables differ from the run's, names aside. */
export function variablesDifference(
  run: readonly VariableSpec[],
  other: readonly VariableSpec[],
): string | undefined {
  if (run.length !== other.length) return `it has ${other.length} variables, and the run has ${run.length}`;
  const index = run.findIndex((spec, i) => domainText(spec) !== domainText(other[i]));
  if (index < 0) return undefined;
  const name = variableName(run[index], index);
  return `its variable "${name}" is ${domainText(other[index])}, and the run's is ${domainText(run[index])}`;
}

/** The first way in which declared outputs differ from the run's. `settled`: the run's empty lists are truly empty. */
export function outputsDifference(run: Outputs, other: Outputs, settled: boolean): string | undefined {
  for (const kind of OUTPUT_KINDS) {
    const [ours, theirs] = [run[kind].length, other[kind].length];
    if (theirs > 0 && (settled || ours > 0) && ours !== theirs)
      return `it has ${theirs} ${kind}, and the run has ${ours}`;
  }
  const index = other.objectives.findIndex(
    (theirs, i) => theirs.maximize !== (run.objectives[i] ?? theirs).maximize,
  );
  if (index < 0) return undefined;
  const [does, runDoes] = other.objectives[index].maximize
    ? ["maximises", "minimises"]
    : ["minimises", "maximises"];
  return `it ${does} objective ${index + 1}, and the run ${runDoes} it`;
}

export function fingerprintDifference(run: string, other: string): string | undefined {
  const short = (fingerprint: string): string => JSON.stringify(fingerprint.slice(0, 12));
  if (run === other) return undefined;
  return `its fitness code has the fingerprint ${short(other)}, and the run's has ${short(run)}`;
}
