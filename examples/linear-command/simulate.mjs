// Stands for your simulator. Fitzroy runs it once for each candidate, with the values on standard input.
import { readFileSync } from "node:fs";

const [a, b] = readFileSync(0, "utf8").trim().split(" ").map(Number);

const objectives = [10 * a + 11 * b];
// Each holds at 0 or below.
const inequalities = [11 - (a + b), a - b - 5, 35 - (7 * a + 12 * b)];

console.log(JSON.stringify({ objectives, inequalities }));
