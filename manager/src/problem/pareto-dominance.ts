/** Whether `a` is at least as good as `b` in every objective. */
export function covers(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] > b[i]) return false;
  return true;
}

/** Whether `a` is at least as good as `b` in every objective and better in one. */
export function dominates(a: readonly number[], b: readonly number[]): boolean {
  return covers(a, b) && !covers(b, a);
}

/** Orders by the first objective, then the second, and so on. A point comes before all that it dominates. */
export function compareInTurn(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}
