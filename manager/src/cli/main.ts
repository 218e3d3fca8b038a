import { CommanderError } from "commander";
import { FitzroyError } from "../../../proto/typescript/error.js";
import { createProgram } from "./program.js";
import { harmless } from "./terminal.js";

// A reader that has gone, such as `head` or a closed terminal, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof FitzroyError) {
    process.stderr.write(`error: ${harmless(error.message)}\n`);
    process.exitCode = error.code === "bad-input" ? 2 : 1;
  } else {
    throw error;
  }
}
