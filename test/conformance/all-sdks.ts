import { join } from "node:path";
import { BIN, ROOT } from "../support/cli.js";
import { lacksDotnet, legacyServer, typedServer } from "../support/dotnet.js";
import { CPP, PYTHON, type Sdk } from "./sdks.js";

type Shared = "linear" | "echo";

export const LINEAR_MODULE = join(ROOT, "examples/linear/fitness.ts");
const dotnetName = (fitness: Shared) => (fitness === "echo" ? "probe" : fitness);

const TYPESCRIPT: Sdk<Shared> = {
  name: "TypeScript",
  missing: false,
  async program(fitness) {
    const module = fitness === "linear" ? LINEAR_MODULE : join(ROOT, "test/conformance/echo.ts");
    return { command: process.execPath, args: [BIN, "serve", module, "--slots", "1"] };
  },
};

const CSHARP: Sdk<Shared> = {
  name: "C#",
  missing: lacksDotnet("conformance of C#"),
  program: (fitness) => typedServer(dotnetName(fitness)),
};

/** It serves with another gRPC library than current .NET does. */
const FRAMEWORK_HOST: Sdk<Shared> = {
  name: ".NET Framework host",
  missing: lacksDotnet("conformance of the .NET Framework host", "mono"),
  program: (fitness) => legacyServer(dotnetName(fitness), "mono"),
};

export const LANGUAGES: Sdk<Shared>[] = [TYPESCRIPT, CSHARP, CPP, PYTHON];
export const ALL_SDKS = [...LANGUAGES, FRAMEWORK_HOST];
