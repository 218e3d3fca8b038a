import { existsSync, readdirSync, statSync } from "node:fs";
import { join, parse, resolve } from "node:path";

/** macOS stores an accent apart from its letter, and Windows together with it. */
const folded = (name: string): string => name.normalize("NFC").toLowerCase();

export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The file that Windows would open for this path: with either slash, and in any letter case. */
export function findFile(typed: string, base: string): string | undefined {
  const path = resolve(base, typed.replaceAll("\\", "/"));
  const { root } = parse(path);
  let found = root;
  for (const part of path.slice(root.length).split(/[\\/]/)) {
    const entry = existsSync(join(found, part))
      ? part
      : entriesOf(found).find((name) => folded(name) === folded(part));
    if (entry === undefined) return undefined;
    found = join(found, entry);
  }
  return statSync(found, { throwIfNoEntry: false })?.isFile() ? found : undefined;
}

export function fileNameOf(typed: string): string {
  return typed.split(/[\\/]/).at(-1) ?? "";
}
