// Prints the evaluations a second of one process that does nothing else.
import { burn } from "./fitness/burn.js";

const count = Number(process.argv[2]);
const started = performance.now();
for (let i = 0; i < count; i++) burn();
console.log((1000 * count) / (performance.now() - started));
