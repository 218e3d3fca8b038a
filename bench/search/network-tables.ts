import { AUTO, CONTENDERS, type Contender } from "./contenders.js";
import { table } from "./markdown.js";
import type { Standings } from "./standings.js";
import { END, formatScore, hits, QUARTER } from "./statistics.js";

/** Medians measured elsewhere, with libraries that this benchmark does not run. */
const QUOTED: Record<string, Record<string, string>> = {
  "pymoo 0.6.2 GA": { "two-loop": "419,000 (11)", hanoi: "6,259,418 (0)", balerma: "2,279,820" },
  "pymoo 0.6.2 DE": { "two-loop": "422,000 (2)", hanoi: "6,264,216 (1)", balerma: "2,926,134" },
  "pycma 4.4.0": { "two-loop": "420,000 (3)", hanoi: "6,239,183 (1)", balerma: "2,241,210" },
  "pymoo 0.6.2 NSGA-II": { "two-loop-2": "0.986", "hanoi-2": "0.941", "balerma-2": "0.775" },
};
const QUOTED_AT_A_QUARTER: Record<string, number> = {
  "two-loop": 441_000,
  hanoi: 6_324_861,
  balerma: 3_037_928,
};

const TARGET_MEDIANS: Record<string, number> = {
  hanoi: 6_120_000,
  balerma: 2_020_000,
  "two-loop-2": 0.995,
  "hanoi-2": 0.97,
  "balerma-2": 0.88,
};
const TARGET_HITS = 18;

function heading({ name, entry }: Standings): string {
  return `${name}, ${formatScore(entry.problem.budget)} trials, ${entry.seeds.length} seeds`;
}

/** `junctions` holds the same problems, in the same order, with one constraint for each junction. */
export function networkTable(networks: readonly Standings[], junctions: readonly Standings[]): string {
  const row = (label: string, contender: Contender, columns: readonly Standings[]) => [
    label,
    ...columns.map((standings) => {
      if (!standings.runs.has(contender)) return "";
      const { best } = standings.entry.model;
      const reached = best ? ` (${hits(standings.results(contender), best)})` : "";
      const [end, quarter] = [END, QUARTER].map((at) => formatScore(standings.median(contender, at)));
      return `${end}${reached}<br>*${quarter}*`;
    }),
  ];
  const rows = [
    row("auto", AUTO, networks),
    row("auto, a constraint for each junction", AUTO, junctions),
    ...CONTENDERS.filter((each) => each !== AUTO).map((each) => row(each.label, each, networks)),
    ...Object.entries(QUOTED).map(([label, cells]) => [
      `${label} †`,
      ...networks.map(({ name }) => cells[name] ?? ""),
    ]),
  ];
  return table(
    ["", ...networks.map(heading)],
    rows.filter(([, ...cells]) => cells.some(Boolean)),
  );
}

export function targetTable(networks: readonly Standings[]): string {
  const rows = networks.map((standings) => {
    const { name, entry } = standings;
    const against = (checkpoint: number, target: number): string[] => {
      const score = standings.median(AUTO, checkpoint);
      const met = standings.best([score, target]) === score;
      return [formatScore(target), `${formatScore(score)}, ${met ? "met" : "**missed**"}`];
    };
    const reached = entry.model.best ? hits(standings.results(AUTO), entry.model.best) : 0;
    const atTheEnd =
      name in TARGET_MEDIANS
        ? against(END, TARGET_MEDIANS[name])
        : [
            `best known in ${TARGET_HITS} seeds`,
            `in ${reached}, ${reached >= TARGET_HITS ? "met" : "**missed**"}`,
          ];
    const measured = standings.bestOfPeers(QUARTER);
    const early = standings.best([measured, QUOTED_AT_A_QUARTER[name] ?? measured]);
    return [heading(standings), ...atTheEnd, ...against(QUARTER, early)];
  });
  return table(["Problem", "Target", "auto", "Best peer at a quarter", "auto at a quarter"], rows);
}
