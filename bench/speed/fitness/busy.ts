import { defineFitness } from "fitzroy/worker";
import { burn } from "./burn.js";
import trivial from "./trivial.js";

export default defineFitness({
  variables: trivial.variables,
  evaluate(x, context) {
    burn();
    return trivial.evaluate(x, context);
  },
});
