import { readFileSync } from "node:fs";
import { Project, Workspace } from "epanet-js";
import { defineFitness } from "fitzroy/worker";

const MODEL = new URL("town.inp", import.meta.url);
/** The price of a kWh in each hour from midnight. */
export const TARIFF = [
  0.11, 0.09, 0.08, 0.07, 0.08, 0.1, 0.17, 0.26, 0.28, 0.22, 0.18, 0.15, 0.13, 0.12, 0.14, 0.19, 0.27, 0.34,
  0.36, 0.31, 0.24, 0.2, 0.16, 0.12,
];
const LOWEST_LEVEL = 1.5;
const HIGHEST_LEVEL = 6;
const MOST_STARTS = 3;

// The toolkit's constants, under their names in epanet2_enums.h.
const EN = { ELEVATION: 0, HEAD: 10, ENERGY: 13, INITFLOW: 10 };

async function openModel() {
  // epanet-js prints a warning for every schedule that drains the tank, which the constraints already catch.
  console.warn = () => {};
  const workspace = new Workspace();
  await workspace.loadModule();
  workspace.writeFile("town.inp", readFileSync(MODEL));
  const model = new Project(workspace);
  model.open("town.inp", "town.rpt", "");
  model.openH();
  return model;
}

export default defineFitness({
  variables: TARIFF.map((_, hour) => ({ name: `on at ${hour}:00`, min: 0, max: 1, step: 1 })),
  objectives: [{ name: "energy cost" }],
  inequalities: ["tank too low", "tank too high", "tank not refilled", "too many starts"],
  files: [MODEL],
  setup: openModel,
  evaluate(on, { state: model }) {
    const [schedule, pump, tank] = [
      model.getPatternIndex("schedule"),
      model.getLinkIndex("pump"),
      model.getNodeIndex("tank"),
    ];
    model.setPattern(schedule, on);
    model.initH(EN.INITFLOW);
    const levels: number[] = [];
    let cost = 0;
    let seconds: number;
    do {
      const hour = Math.floor(model.runH() / 3600) % 24;
      const kilowatts = model.getLinkValue(pump, EN.ENERGY);
      levels.push(model.getNodeValue(tank, EN.HEAD) - model.getNodeValue(tank, EN.ELEVATION));
      seconds = model.nextH();
      cost += (TARIFF[hour] * kilowatts * seconds) / 3600;
    } while (seconds > 0);

    // The schedule repeats daily, so the hour before midnight comes before the first.
    const starts = on.filter((running, hour) => running && !on.at(hour - 1)).length;
    return {
      objectives: [cost],
      inequalities: [
        LOWEST_LEVEL - Math.min(...levels),
        Math.max(...levels) - HIGHEST_LEVEL,
        levels[0] - levels[levels.length - 1],
        starts - MOST_STARTS,
      ],
    };
  },
  teardown: (model) => model.close(),
});
