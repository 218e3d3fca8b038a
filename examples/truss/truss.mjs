// A stand-alone analysis of the ten-bar truss, in inches and pounds. It knows nothing of Fitzroy:
// it reads ten areas from its input and prints the weight and the constraints as JSON.
import { readFileSync, realpathSync } from "node:fs";

/** The last two are fixed to the wall. */
const JOINTS = [
  [720, 360],
  [720, 0],
  [360, 360],
  [360, 0],
  [0, 360],
  [0, 0],
];
const BARS = [
  [4, 2],
  [2, 0],
  [5, 3],
  [3, 1],
  [2, 3],
  [0, 1],
  [4, 3],
  [5, 2],
  [2, 1],
  [3, 0],
];
/** Across and up, at each free joint. */
const LOADS = [0, 0, 0, -100_000, 0, 0, 0, -100_000];
const MODULUS = 1e7;
const DENSITY = 0.1;
const MOST_STRESS = 25_000;
const MOST_DISPLACEMENT = 2;

/** Each bar's length, and how much it stretches for a unit of each displacement. */
const geometry = BARS.map(([from, to]) => {
  const span = [0, 1].map((axis) => JOINTS[to][axis] - JOINTS[from][axis]);
  const length = Math.hypot(...span);
  const sign = (joint) => Number(joint === to) - Number(joint === from);
  return { length, stretch: LOADS.map((_, i) => (sign(Math.floor(i / 2)) * span[i % 2]) / length) };
});

const sum = (values) => values.reduce((total, value) => total + value);

/** Gauss-Jordan elimination. A stiffness matrix is positive definite, so it needs no pivoting. */
function solve(matrix, loads) {
  let rows = matrix.map((row, i) => [...row, loads[i]]);
  for (let p = 0; p < rows.length; p++) {
    const pivot = rows[p].map((value) => value / rows[p][p]);
    rows = rows.map((row, i) => (i === p ? pivot : row.map((value, j) => value - row[p] * pivot[j])));
  }
  return rows.map((row) => row.at(-1));
}

export function analyse(areas) {
  const stiffness = LOADS.map((_, i) =>
    LOADS.map((_, j) =>
      sum(
        geometry.map(({ length, stretch }, bar) => (MODULUS * areas[bar] * stretch[i] * stretch[j]) / length),
      ),
    ),
  );
  const displacements = solve(stiffness, LOADS);
  const stresses = geometry.map(
    ({ length, stretch }) => (MODULUS / length) * sum(stretch.map((part, i) => part * displacements[i])),
  );
  return {
    objectives: [DENSITY * sum(geometry.map(({ length }, bar) => length * areas[bar]))],
    inequalities: [
      ...stresses.map((stress) => Math.abs(stress) / MOST_STRESS - 1),
      ...displacements.map((displacement) => Math.abs(displacement) / MOST_DISPLACEMENT - 1),
    ],
  };
}

if (realpathSync(process.argv[1]) === import.meta.filename) {
  const areas = readFileSync(0, "utf8").trim().split(/\s+/).map(Number);
  if (areas.length !== BARS.length || !areas.every((area) => area > 0)) {
    console.error(`Give ${BARS.length} positive areas on standard input, separated by spaces.`);
    process.exit(2);
  }
  console.log(JSON.stringify(analyse(areas)));
}
