import { Command } from "commander";
import { plan } from "./plan.js";
import { END, formatScore, scoresAt } from "./statistics.js";
import { loadResult, saveResult } from "./store.js";
import { DEFAULT_NETWORKS } from "./suite.js";

const command = new Command("tsx bench/search/measure.ts")
  .description("Makes the runs of the published benchmark that are not yet stored")
  .argument("<contenders...>", "such as auto or scipy-de")
  .option("--networks <folder>", "the public networks", DEFAULT_NETWORKS)
  .option("--groups <names...>", "only these groups of problems")
  .parse();
const { networks, groups } = command.opts<{ networks: string; groups?: string[] }>();

const runs = (await plan(networks))
  .filter(({ group }) => groups?.includes(group) ?? true)
  .flatMap((entry) =>
    entry.contenders
      .filter(({ name }) => command.args.includes(name))
      .flatMap((contender) => entry.seeds.map((seed) => ({ entry, contender, seed }))),
  );
if (runs.length === 0) command.error(`No run is planned for ${command.args.join(" or ")}`, { exitCode: 2 });

// Seed by seed, so that a crash on any problem shows early.
for (const { entry, contender, seed } of runs.sort((a, b) => a.seed - b.seed)) {
  if (loadResult(entry, contender, seed)) continue;
  const result = await contender.run(entry.problem, entry.model, seed);
  saveResult(entry, contender, seed, result);
  const score = formatScore(scoresAt([result], END)[0]);
  console.log(
    `${contender.label} on ${entry.problem.name}, seed ${seed}: ${score} in ${result.trials} trials`,
  );
}
