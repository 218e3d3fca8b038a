import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export interface InputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** EPANET reads neither UTF-16 nor a byte order mark, so such a file comes back as plain UTF-8. */
export function readInput(url: URL): InputFile {
  const path = fileURLToPath(url);
  try {
    const bytes = readFileSync(path);
    const mark = { fffe: "utf-16le", feff: "utf-16be", efbb: "utf-8" }[bytes.toString("hex", 0, 2)];
    return { path, bytes: mark ? Buffer.from(new TextDecoder(mark).decode(bytes)) : bytes };
  } catch (error) {
    throw new Error(`Cannot read ${path}. Check its name in the fitness module.`, { cause: error });
  }
}

/** As UTF-8 or, failing that, as Latin-1. */
export function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}
