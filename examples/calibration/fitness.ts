import { readFileSync } from "node:fs";
import { defineFitness } from "fitzroy/worker";

const MEASUREMENTS = new URL("measurements.csv", import.meta.url);
const KM_PER_DAY = 12;
const SATURATED_OXYGEN = 9.1;
const STEPS_PER_KM = 20;

function readStations() {
  const [, ...lines] = readFileSync(MEASUREMENTS, "utf8").trim().split("\n");
  return lines.map((line, index) => {
    const [km, bod, oxygen, ...extra] = line
      .split(",")
      .map((cell) => (cell.trim() ? Number(cell) : Number.NaN));
    if (extra.length > 0 || ![km, bod, oxygen].every((value) => value >= 0)) {
      throw new Error(
        `measurements.csv, line ${index + 2}: give three numbers of 0 or more, such as 3,16.6,6.6`,
      );
    }
    return { km, bod, oxygen };
  });
}

/** Follows the water down from the outfall. Waste decays and uses up oxygen, and the air restores it. */
function simulate([load, firstOxygen, decay, reaeration]: number[], km: number) {
  const days = 1 / (KM_PER_DAY * STEPS_PER_KM);
  let [bod, oxygen] = [load, firstOxygen];
  for (let step = 0; step < km * STEPS_PER_KM; step++) {
    const used = decay * bod * days;
    oxygen += reaeration * (SATURATED_OXYGEN - oxygen) * days - used;
    bod -= used;
  }
  return { bod, oxygen };
}

export default defineFitness({
  variables: [
    { name: "BOD at the outfall (mg/L)", min: 1, max: 50 },
    { name: "oxygen at the outfall (mg/L)", min: 0, max: SATURATED_OXYGEN },
    { name: "decay (1/day)", min: 0.01, max: 2 },
    { name: "reaeration (1/day)", min: 0.01, max: 3 },
  ],
  objectives: [{ name: "RMS error (mg/L)" }],
  files: [MEASUREMENTS],
  setup: readStations,
  evaluate(parameters, { state: stations }) {
    const errors = stations.flatMap((measured) => {
      const modelled = simulate(parameters, measured.km);
      return [modelled.bod - measured.bod, modelled.oxygen - measured.oxygen];
    });
    return Math.hypot(...errors) / Math.sqrt(errors.length);
  },
});
