import type { Goal } from "./expedition.js";
import type { Front } from "./front.js";

const FARTHEST = 1e100;
/** Sharp enough to reach into the hollows of a concave front, and still smooth. */
const SHARPNESS = 10;

export function endGoal(axis: number): Goal {
  return (objectives) => objectives[axis];
}

/** The best compromise: all objectives count about equally. */
export function kneeGoal(front: Front): Goal {
  return softMaximum(front.scaler(), [], 1);
}

export function randomGoal(front: Front): Goal {
  return softMaximum(front.scaler(), front.randomAim(), SHARPNESS);
}

/** A smooth stand-in for the most by which any scaled objective exceeds its aim. */
function softMaximum(
  scale: (objectives: readonly number[]) => number[],
  aim: readonly number[],
  sharpness: number,
): Goal {
  return (objectives) => {
    const excesses = scale(objectives).map((value, i) =>
      Math.max(-FARTHEST, Math.min(FARTHEST, sharpness * (value - (aim[i] ?? 0)))),
    );
    const most = Math.max(...excesses);
    return most + Math.log(excesses.reduce((sum, excess) => sum + Math.exp(excess - most), 0));
  };
}
