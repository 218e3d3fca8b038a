const USE = [
  0.45, 0.4, 0.38, 0.4, 0.5, 0.8, 1.35, 1.7, 1.55, 1.25, 1.1, 1.05, 1.1, 1.05, 0.95, 0.95, 1.1, 1.35, 1.6,
  1.5, 1.2, 0.95, 0.75, 0.57,
];
const TANK_AREA = Math.PI * 9 ** 2;
const RISING_MAIN = (10.667 * 2000) / (120 ** 1.852 * 0.35 ** 4.871);

/** Where the pump's curve meets the rising main's, in m³/s and m. */
function dutyPoint(level: number) {
  let [flow, head] = [0.09, 0];
  for (let round = 0; round < 12; round++) {
    head = 50 + level + RISING_MAIN * flow ** 1.852;
    flow = 0.09 * Math.sqrt((80 - head) / 20);
  }
  return { flow, head };
}

/** The cheapest schedule for the pump example, by trying every one on hydraulics that do not use EPANET. */
export function cheapestSchedule(tariff: readonly number[]) {
  let best = { cost: Number.POSITIVE_INFINITY, on: [] as number[] };
  function extend(on: number[], level: number, cost: number) {
    const hour = on.length;
    if (level < 1.5 || level > 6 || cost >= best.cost) return;
    if (on.filter((running, i) => running && !on.at(i - 1) && (i > 0 || hour === 24)).length > 3) return;
    if (hour === 24) {
      if (level >= 3) best = { cost, on };
      return;
    }
    const drained = level - (0.04 * USE[hour] * 3600) / TANK_AREA;
    const { flow, head } = dutyPoint(level);
    extend([...on, 0], drained, cost);
    extend(
      [...on, 1],
      drained + (flow * 3600) / TANK_AREA,
      cost + (tariff[hour] * 9.802 * flow * head) / 0.75,
    );
  }
  extend([], 3, 0);
  return best;
}
