import type { VariableSpec } from "../../../proto/typescript/variable-spec.js";
import type { Model, Problem } from "../problem.js";

export function problem(name: string, kind: string, budget: number, load: Problem["load"]): Problem {
  return { name, kind, budget, load };
}

export function untold(base: Problem): Problem {
  return { ...base, untold: true };
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function sum(values: readonly number[], term: (value: number, index: number) => number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += term(values[i], i);
  return total;
}

/** Each range is a minimum, a maximum and perhaps a step. */
export function ranges(...bounds: readonly (readonly number[])[]): VariableSpec[] {
  return bounds.map(([min, max, step]) => ({ min, max, step }));
}

export function box(count: number, min: number, max: number, step?: number): VariableSpec[] {
  return times(count, () => ({ min, max, step }));
}

export function choices(count: number, options: number): VariableSpec[] {
  return times(count, () => ({ choices: times(options, (option) => `option ${option}`) }));
}

/** The same problem in other units. The factors are powers of two, so the change itself rounds nothing. */
export function rescaled(base: Problem): Problem {
  const objectives = (values: readonly number[]) => values.map((value, i) => value * 2 ** (i % 2 ? 12 : -12));
  return problem(`${base.name}-rescaled`, "other units", base.budget, async (): Promise<Model> => {
    const model = await base.load();
    return {
      ...model,
      evaluate(x) {
        const outcome = model.evaluate(x);
        return (
          outcome && {
            ...outcome,
            objectives: objectives(outcome.objectives),
            inequalities: outcome.inequalities?.map((value, i) => value * 2 ** (i % 2 ? 4 : 16)),
          }
        );
      },
      best: model.best && { ...model.best, value: objectives([model.best.value])[0] },
      front: model.front?.map(objectives),
    };
  });
}
