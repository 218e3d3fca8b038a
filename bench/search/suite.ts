import { badInput } from "../../proto/typescript/error.js";
import type { Problem } from "./problem.js";
import { publicNetworks } from "./problems/public-networks.js";

export const DEFAULT_NETWORKS = "../shared/networks";

export function groups(networks = DEFAULT_NETWORKS): Record<string, readonly Problem[]> {
  return { networks: publicNetworks(networks, false), junctions: publicNetworks(networks, true) };
}

/** Each name is that of a problem or of a group. */
export function findProblems(names: readonly string[], networks = DEFAULT_NETWORKS): Problem[] {
  const byGroup = groups(networks);
  const all = Object.values(byGroup).flat();
  return names.flatMap((name) => {
    const found = byGroup[name] ?? all.filter((problem) => problem.name === name);
    if (found.length === 0) throw badInput(`There is no problem or group "${name}"; --list shows them`);
    return found;
  });
}
