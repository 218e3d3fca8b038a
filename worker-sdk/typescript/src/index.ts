export type { VariableSpec } from "../../../proto/typescript/variable-spec.js";
export {
  defineFitness,
  type EvaluateContext,
  type Fitness,
  type FitnessResult,
  type SetupContext,
} from "./fitness.js";
