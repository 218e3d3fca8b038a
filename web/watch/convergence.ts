import type { CurvePoint } from "../../manager/src/web/run-record.js";
import type { Curve } from "../charts/curves.js";

type Points = Pick<Curve, "trials" | "values">;

function pointsOf(curve: readonly CurvePoint[], read: (point: CurvePoint) => number): Points {
  return { trials: curve.map(({ trials }) => trials), values: curve.map(read) };
}

/** An infeasible design's objective says nothing, so this begins with the first feasible one. */
export function objectivePoints(curve: readonly CurvePoint[], objective: number): Points {
  return pointsOf(
    curve.filter(({ violation }) => violation === 0),
    (point) => point.objectives[objective],
  );
}

/** Until it has come down to 0. Empty if it was never above. */
export function violationPoints(curve: readonly CurvePoint[]): Points {
  const isShown = (i: number) => curve[Math.max(0, i - 1)].violation > 0;
  return pointsOf(
    curve.filter((_, i) => isShown(i)),
    (point) => point.violation,
  );
}
