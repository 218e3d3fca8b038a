const BURN_MS = 5;

/** Spends CPU time, not wall time, so that time taken from it by a manager on the same cores shows. */
export function burn(): void {
  const before = process.cpuUsage();
  for (let spent = 0; spent < BURN_MS * 1000; ) {
    const { user, system } = process.cpuUsage(before);
    spent = user + system;
  }
}
