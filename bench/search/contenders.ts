import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { createSearch } from "../../manager/src/search/create-search.js";
import type { Algorithm } from "../../manager/src/search/parameters.js";
import { drive } from "./drive.js";
import type { Result } from "./ledger.js";
import { drivePeer } from "./peer.js";
import type { Model, Problem } from "./problem.js";

export interface Contender {
  readonly name: string;
  readonly label: string;
  readonly isPeer: boolean;
  suits(model: Model): boolean;
  /** The code that its results depend on. */
  source(): string;
  run(problem: Problem, model: Model, seed: number): Result | Promise<Result>;
}

const HERE = import.meta.dirname;
/** Debian's modules are seen only by Debian's Python. */
const PYTHON = process.env.PEER_PYTHON ?? "/usr/bin/python3";
/** DEAP's CMA-ES decomposes its full covariance in every generation. */
const MOST_CMA_VARIABLES = 100;

/** A module and what it imports, without comments or layout. */
function bundled(path: string, external = ["../../manager/*"]): string {
  const options = {
    bundle: true,
    minifyWhitespace: true,
    write: false,
    format: "esm",
    platform: "node",
  } as const;
  return buildSync({ ...options, entryPoints: [join(HERE, path)], packages: "external", external })
    .outputFiles[0].text;
}

function ours(algorithm: Algorithm): Contender {
  const unused = algorithm === "auto" ? [] : ["./auto.js"];
  return {
    name: algorithm,
    label: algorithm,
    isPeer: false,
    suits: () => true,
    source: () => bundled("drive.ts") + bundled("../../manager/src/search/create-search.ts", unused),
    run: ({ budget, untold }, model, seed) =>
      drive((context) => createSearch(algorithm, context), model, { seed, budget, untold }),
  };
}

function peer(label: string, command: string[], files: string[], suits: Contender["suits"]): Contender {
  return {
    name: label.toLowerCase().replace(" ", "-"),
    label,
    isPeer: true,
    suits,
    source: () => bundled("peer.ts") + files.map((file) => readFileSync(join(HERE, "peers", file), "utf8")),
    run: ({ budget }, model, seed) => drivePeer(command, model, seed, budget),
  };
}

function python(label: string, script: string, suits: Contender["suits"]): Contender {
  return peer(label, [PYTHON, join(HERE, "peers", script)], [script, "channel.py"], suits);
}

function pagmo(algorithm: string, suits: Contender["suits"]): Contender {
  return peer(
    `pagmo ${algorithm}`,
    [join(HERE, "build", "pagmo_peer"), algorithm],
    ["pagmo_peer.cpp"],
    suits,
  );
}

const several = (model: Model): boolean => model.front !== undefined;
const single = (model: Model): boolean => !several(model);

export const AUTO = ours("auto");

export const CONTENDERS: readonly Contender[] = [
  AUTO,
  ours("fmga"),
  ours("ga"),
  ours("nsga2"),
  python("SciPy DE", "scipy_de.py", single),
  python(
    "DEAP CMA-ES",
    "deap_cma.py",
    (model) => single(model) && model.variables.length <= MOST_CMA_VARIABLES,
  ),
  python("DEAP NSGA-II", "deap_nsga2.py", several),
  pagmo("de1220", single),
  pagmo("gaco", single),
  pagmo("nsga2", several),
];
