import { AUTO, CONTENDERS } from "./contenders.js";
import { table } from "./markdown.js";
import type { Standings } from "./standings.js";
import { END, formatScore, median, QUARTER } from "./statistics.js";

/** Problems with one objective, or problems with several, but not both. */
export function scoreTable(problems: readonly Standings[]): string {
  const contenders = CONTENDERS.filter((each) => problems.some(({ runs }) => runs.has(each)));
  const rows = problems.map((standings) => {
    const { problem, model } = standings.entry;
    const scores = contenders.map((each) =>
      standings.runs.has(each) ? standings.median(each, END) : undefined,
    );
    const best = standings.best(scores.filter((score) => score !== undefined));
    const cells = scores.map((score) => {
      if (score === undefined) return "";
      const leads = Number.isFinite(score) && standings.verdict(score, best) === "tie";
      return leads ? `**${formatScore(score)}**` : formatScore(score);
    });
    const trials = `${formatScore(problem.budget)}${problem.untold ? " ‡" : ""}`;
    const optimum = standings.hasFront ? "1" : model.best ? formatScore(model.best.value) : "";
    return [`${problem.name}: ${problem.kind}`, `${model.variables.length}`, trials, optimum, ...cells];
  });
  return table(["Problem", "Variables", "Trials", "Optimum", ...contenders.map(({ label }) => label)], rows);
}

/** How `auto` fares against whichever peer is best on each problem. */
export function tallyTable(parts: Record<string, readonly Standings[]>): string {
  const rows = Object.entries(parts).flatMap(([part, problems]) =>
    [END, QUARTER].map((checkpoint) => {
      const named = (verdict: string) =>
        problems
          .filter(
            (each) => each.verdict(each.median(AUTO, checkpoint), each.bestOfPeers(checkpoint)) === verdict,
          )
          .map(({ name }) => name);
      const counts = ["win", "tie", "loss"].map((verdict) => `${named(verdict).length}`);
      return [
        `${part}, ${checkpoint === END ? "at the end" : "at a quarter"}`,
        ...counts,
        named("loss").join(", "),
      ];
    }),
  );
  return table(["Problems", "Wins", "Ties", "Losses", "Lost on"], rows);
}

/** Short runs are left out: their time is mostly the JavaScript compiler's. */
export function timeTable(all: readonly Standings[]): string {
  const rows = CONTENDERS.filter(({ isPeer }) => !isPeer).map((contender) => {
    const times = all
      .filter(({ runs, entry }) => runs.has(contender) && entry.problem.budget >= 5000)
      .map((standings) => ({
        name: standings.name,
        small: standings.entry.model.variables.length <= 500,
        ms: median(standings.results(contender).map(({ searchMs }) => searchMs ?? Number.NaN)),
      }))
      .sort((a, b) => b.ms - a.ms);
    const slowest = [true, false].map((small) => times.find((time) => time.small === small));
    const cells = slowest.map((time) => (time ? `${time.ms.toFixed(3)} (${time.name})` : ""));
    return [contender.label, median(times.map(({ ms }) => ms)).toFixed(3), ...cells];
  });
  return table(["Algorithm", "Median problem", "Slowest up to 500 variables", "Slowest above 500"], rows);
}
