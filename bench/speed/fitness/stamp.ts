import { defineFitness } from "fitzroy/worker";

export default defineFitness({ variables: [{ min: 0, max: 1 }], evaluate: () => Date.now() });
