import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fillSection } from "./markdown.js";
import { networkTable, targetTable } from "./network-tables.js";
import { plan } from "./plan.js";
import { gapPlot, scorePlot } from "./plots.js";
import { Standings } from "./standings.js";
import { DEFAULT_NETWORKS } from "./suite.js";
import { scoreTable, tallyTable, timeTable } from "./suite-tables.js";

// Prints the stored results, and rewrites the tables and plots of the benchmark page from them.

const DOCS = join(import.meta.dirname, "..", "..", "docs");
const PAGE = join(DOCS, "search-benchmarks.md");

const { values } = parseArgs({ options: { networks: { type: "string" } } });
const all = (await plan(values.networks ?? DEFAULT_NETWORKS)).map((entry) => new Standings(entry));
const [networks, junctions, heldOut, tuning] = ["networks", "junctions", "held-out", "tuning"].map((group) =>
  all.filter(({ entry }) => entry.group === group),
);
const one = (problems: Standings[]) => problems.filter(({ hasFront }) => !hasFront);
const several = (problems: Standings[]) => problems.filter(({ hasFront }) => hasFront);
const scoreTables = (problems: Standings[]) =>
  `${scoreTable(one(problems))}\n\n${scoreTable(several(problems))}`;

const sections: Record<string, string> = {
  tally: tallyTable({ "Held out": heldOut, Tuning: tuning }),
  "held-out": scoreTables(heldOut),
  tuning: scoreTables(tuning),
};
writeFileSync(join(DOCS, "images", "search-held-out.svg"), gapPlot(heldOut));
if (networks.length > 0) {
  sections.time = timeTable(all);
  sections.networks = [one, several]
    .map((part) => networkTable(part(networks), part(junctions)))
    .join("\n\n");
  sections.targets = targetTable(networks);
  writeFileSync(join(DOCS, "images", "search-networks.svg"), scorePlot(networks));
}

let page = readFileSync(PAGE, "utf8");
for (const [name, text] of Object.entries(sections)) {
  console.log(`\n## ${name}\n\n${text}`);
  page = fillSection(page, name, text);
}
writeFileSync(PAGE, page);
console.log(`\nWrote ${PAGE} and its plots`);
