import { CONTENDERS } from "./contenders.js";
import { CHECKPOINTS } from "./ledger.js";
import { times } from "./problems/shapes.js";
import { NEGLIGIBLE, type Standings } from "./standings.js";
import { END, scoresAt } from "./statistics.js";
import { type Line, type Panel, svgChart } from "./svg-chart.js";

/** In the order of the contenders. Peers are dashed, so they may repeat our colours. */
const COLOURS = [
  "#000",
  "#d55e00",
  "#e69f00",
  "#56b4e9",
  "#009e73",
  "#cc79a7",
  "#d55e00",
  "#0072b2",
  "#888",
  "#7b3fc4",
];

function medianLines(standings: Standings, scale: (score: number) => number): Line[] {
  return standings.entry.contenders.map((contender) => ({
    label: contender.label,
    colour: COLOURS[CONTENDERS.indexOf(contender)],
    width: contender.name === "auto" ? 2.5 : 1.4,
    dashed: contender.isPeer,
    values: times(CHECKPOINTS, (checkpoint) => scale(standings.median(contender, checkpoint))),
  }));
}

function sortedValues(lines: readonly Line[]): number[] {
  return lines
    .flatMap(({ values }) => values)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
}

function roundTicks(low: number, high: number, leastStep = 0): number[] {
  const rough = Math.max(leastStep, (high - low) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(2, Math.ceil(high / step) - first + 1);
  return times(count, (i) => Number(((first + i) * step).toPrecision(6)));
}

function scorePanel(standings: Standings): Panel {
  const { name, hasFront, entry } = standings;
  const lines = medianLines(standings, (score) => (hasFront ? score : score / 1e6));
  const values = sortedValues(lines);
  // The worst fifth, from the first trials, would flatten the rest.
  const at = (share: number) => values[Math.round(share * (values.length - 1))];
  const ticks = hasFront ? roundTicks(at(0.2), at(1)) : roundTicks(at(0), at(0.8));
  return {
    title: `${name}: ${hasFront ? "hypervolume share" : "cost in millions"}`,
    lastX: entry.problem.budget,
    ticks: ticks.map((value) => ({ value, label: `${value}` })),
    lines,
  };
}

function gapPanel(standings: Standings): Panel {
  const { name, hasFront, entry } = standings;
  const reached = standings.best(scoresAt([...standings.runs.values()].flat(), END));
  const best = hasFront ? Math.max(1, reached) : (entry.model.best?.value ?? reached);
  const gap = (score: number) => (hasFront ? best - score : (score - best) / (Math.abs(best) || 1));
  const lines = medianLines(standings, (score) => Math.log10(Math.max(NEGLIGIBLE, gap(score))));
  const values = sortedValues(lines);
  const ticks = roundTicks(values[0], values[values.length - 1], 1);
  return {
    title: name,
    lastX: entry.problem.budget,
    ticks: ticks.map((value) => ({ value, label: value === 0 ? "1" : `1e${value}` })),
    lines,
  };
}

export function scorePlot(problems: readonly Standings[]): string {
  return svgChart("Median score against trials", problems.map(scorePanel));
}

export function gapPlot(problems: readonly Standings[]): string {
  const caption =
    "Median gap to the best known score against trials: relative, or absolute where the optimum is 0";
  return svgChart(caption, problems.map(gapPanel));
}
