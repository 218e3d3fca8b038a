import { useEffect, useState } from "preact/hooks";
import type uPlot from "uplot";
import { formatNumber } from "../../manager/src/text/format.js";

const dark = matchMedia("(prefers-color-scheme: dark)");
const DIGIT_WIDTH = 7.5;

/** A canvas cannot use the style sheet's variables by itself. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function useIsDark(): boolean {
  const [isDark, setDark] = useState(dark.matches);
  useEffect(() => {
    const update = () => setDark(dark.matches);
    dark.addEventListener("change", update);
    return () => dark.removeEventListener("change", update);
  }, []);
  return isDark;
}

export function axis(direction: "x" | "y", changes: uPlot.Axis = {}): uPlot.Axis {
  const widest = (labels: string[] | null) =>
    Math.max(0, ...(labels ?? []).map((label) => label?.length ?? 0));
  return {
    stroke: colour("muted"),
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
    grid: { stroke: colour("grid"), width: 1 },
    ticks: { show: false },
    space: direction === "x" ? 90 : 40,
    size: direction === "x" ? 26 : (_plot, labels) => 14 + DIGIT_WIDTH * widest(labels),
    values: (_plot, ticks) => ticks.map((tick) => (tick === null ? null : formatNumber(tick))),
    ...changes,
  };
}

/** A scale's range with some room at both ends, also when all the values are the same. */
export function padded(_plot: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax {
  if (min === null || max === null) return [null, null];
  // Ticks closer than this would read the same.
  const isFlat = max - min <= Math.abs(max) * 1e-9;
  const room = isFlat ? Math.abs(max) * 0.05 || 1 : Math.max((max - min) * 0.06, Math.abs(max) * 1e-5);
  return [min - room, max + room];
}
