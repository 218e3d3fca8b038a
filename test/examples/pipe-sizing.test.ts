import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { pipeSizing } from "../../examples/two-loop/pipe-sizing.ts";
import { folder, ROOT } from "../support/cli.js";

const read = (name: string) => readFileSync(join(ROOT, "examples", "two-loop", name), "utf8");
const [INP, PRICES] = [read("two-loop.inp"), read("prices.csv")];
const BEST = [18, 10, 16, 4, 16, 10, 10, 1];

async function load({ inp = INP, prices = PRICES, minPressure = 30, resilience = false } = {}) {
  const dir = folder({ "my.inp": inp, "my.csv": prices });
  const [network, list] = ["my.inp", "my.csv"].map((name) => pathToFileURL(join(dir, name)));
  return pipeSizing({ network, prices: list, minPressure, resilience });
}

/** One pipe of 1,000 length units from a reservoir at 100 to a junction at 0. */
function onePipe(units: string, demand: number, more = "", id = "J") {
  const network = `[JUNCTIONS]\n${id} 0 ${demand}\n[RESERVOIRS]\nR 100\n[PIPES]\nP R ${id} 1000 1 100`;
  return `${network}\n${more}\n[OPTIONS]\nUnits ${units}\n[END]\n`;
}

test("the best two-loop design has the published cost, pressures and resilience", async () => {
  const fitness = await load({ resilience: true });
  const { objectives, inequalities } = fitness.evaluate(BEST);
  expect(objectives).toEqual([419_000, expect.closeTo(0.153468, 6)]);
  expect(inequalities.map((g) => (30 - g).toFixed(2)).join(" ")).toBe("53.25 30.46 43.45 33.81 30.44 30.55");
  expect(fitness.inequalities[0]).toBe("shortfall at junction 2");
  expect(fitness.objectives[1].goal).toBe("max");
});

test("a result does not depend on the designs before it, even with minor losses", async () => {
  const fitness = await load({ inp: INP.replace(/609\.6 +130/g, "609.6 130 2.5") });
  const first = fitness.evaluate(BEST);
  for (const diameter of [3, 14, 22, 6]) fitness.evaluate(BEST.map(() => diameter));
  expect(fitness.evaluate(BEST)).toEqual(first);
});

test.each([
  ["diameter (in),price per ft\n12,10", 12, 10_000],
  ["diameter (mm),price per m\n304.8,10", 304.8, 3048],
])("a model in US units follows Hazen-Williams with the price list %j", async (prices, diameter, cost) => {
  const fitness = await load({ inp: onePipe("CFS", 3), prices, minPressure: 0 });
  const headLoss = 4.727 * 1000 * (3 / 100) ** 1.852;
  expect(fitness.evaluate([diameter])).toEqual({
    objectives: [expect.closeTo(cost, 6)],
    inequalities: [expect.closeTo(headLoss - 100, 3)],
  });
});

test("pressure is judged at the worst time step", async () => {
  const peak = await load({ inp: onePipe("LPS", 150) });
  const day = await load({ inp: onePipe("LPS", 50, "[PATTERNS]\n1 1 3 2\n[TIMES]\nDuration 2:00") });
  expect(day.evaluate([12]).inequalities[0]).toBeCloseTo(peak.evaluate([12]).inequalities[0], 4);
});

test.each([
  ["latin1", ""],
  ["utf8", "\uFEFF"],
  ["utf16le", "\uFEFF"],
])("files saved as %s keep their names and decimal commas", async (encoding, mark) => {
  const inp = Buffer.from(mark + onePipe("LPS", 5, "", "Almería"), encoding);
  const prices = Buffer.from(`${mark}Diámetro [mm];precio/m;\r\n126,6;9,1;\r\n\r\n113;7,22;\r\n`, encoding);
  const fitness = await load({ inp, prices });
  expect(fitness.inequalities).toEqual(["shortfall at junction Almería"]);
  expect(fitness.variables).toEqual([{ name: "pipe P", values: [113, 126.6] }]);
  expect(fitness.evaluate([126.6]).objectives).toEqual([9100]);
});

test.each([
  [{ prices: "" }, /my\.csv lists no pipe size/],
  [{ prices: "100,5\n200,9" }, /my\.csv, line 1: The first line must give the units/],
  [{ prices: `${PRICES}30,$600` }, /line 16: "\$600" must be a plain number/],
  [{ prices: `${PRICES}30,600,5` }, /line 16: .* must be a diameter and a price/],
  [{ prices: `${PRICES}24,600` }, /line 16: the diameter 24 is listed twice/],
  [{ prices: `${PRICES}0,0` }, /line 16: EPANET needs a diameter above 0/],
  [{ prices: "mm;per m\n900;1,250" }, /line 2: "1,250" could be 1250 or 1\.250/],
  [{ inp: INP.replace("8    5     7", "8    5     77") }, /cannot read .*my\.inp:\n.*undefined node 77/],
  [{ inp: "not a model" }, /my\.inp/],
  [{ inp: INP.replace("[RESERVOIRS]", "9 150 10\n[RESERVOIRS]") }, /my\.inp[\s\S]*unconnected/],
  [{ minPressure: Number.NaN }, /minPressure must be a number/],
])("bad input %# is refused, naming the place", async (input, message) => {
  await expect(load(input)).rejects.toThrow(message);
});
