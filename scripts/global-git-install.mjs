// `npm install --global <git URL>` prepares its temporary clone with a second `npm install`, which inherits
// "global". That one puts a link to the clone in place of the folder that the first is filling with dependencies,
// and the clone is then deleted. These two steps undo the damage.
import { cpSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const REMOVAL = { recursive: true, force: true, maxRetries: 20 };

/** Makes the link a folder again, and gives its path. Undefined in any other kind of install. */
export function restoreFolder() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return undefined;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "fitzroy");
  const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(folder) !== realpathSync(".")) return undefined;
  unlinkSync(folder);
  mkdirSync(folder, { recursive: true });
  // Parts of packages came through the link.
  rmSync("node_modules", REMOVAL);
  return folder;
}

export function restoreDependencies(folder) {
  rmSync(join(folder, "node_modules"), REMOVAL);
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  for (const [path, { dev, optional, devOptional }] of Object.entries(packages)) {
    if (path && !dev && !optional && !devOptional) cpSync(path, join(folder, path), { recursive: true });
  }
}
