import { useMemo, useState } from "preact/hooks";
import uPlot from "uplot";
import { formatNumber } from "../../manager/src/text/format.js";
import { Name } from "../shared/parts.js";
import { axis, colour, padded } from "./theme.js";
import { usePlot } from "./use-plot.js";

/** The best so far, which holds from each of its trials to the next. */
export interface Curve {
  label: string;
  /** A colour's name in the style sheet. */
  colour: string;
  trials: number[];
  values: number[];
  /** Dashed, against an axis of its own. */
  onRight?: boolean;
}

function valueAt({ trials, values }: Curve, trial: number | undefined): number | undefined {
  if (trial === undefined) return values.at(-1);
  return trial > (trials.at(-1) ?? 0) ? undefined : values[trials.findLastIndex((each) => each <= trial)];
}

function logTicks(min: number, max: number): number[] {
  const decades = Array.from({ length: Math.floor(Math.log10(max)) + 1 }, (_, power) => 10 ** power);
  const steps = max / min > 1e4 ? [1] : max / min > 10 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
  return decades
    .flatMap((decade) => steps.map((step) => step * decade))
    .filter((tick) => tick >= min && tick <= max);
}

function optionsOf(curves: Curve[], isLog: boolean, onHover: (trial?: number) => void) {
  const right = curves.find(({ onRight }) => onRight);
  const trials: uPlot.Scale = isLog
    ? { distr: 3, range: (_plot, min, max) => [Math.max(1, min), Math.max(max, min + 1)] }
    : { range: (plot, min, max) => [min === plot.data[0][0] ? 0 : min, Math.max(max, min + 1)] };
  return {
    padding: [10, right ? 0 : 28, 0, 0] as uPlot.Padding,
    scales: { x: { time: false, ...trials }, y: { range: padded }, right: { range: padded } },
    axes: [
      axis("x", {
        filter: (_plot, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? tick : null)),
        ...(isLog && { splits: (_plot, _axis, min, max) => logTicks(min, max) }),
      }),
      axis("y"),
      ...(right
        ? [axis("y", { scale: "right", side: 1, stroke: colour(right.colour), grid: { show: false } })]
        : []),
    ],
    series: [
      {},
      ...curves.map(
        (curve): uPlot.Series => ({
          scale: curve.onRight ? "right" : "y",
          stroke: colour(curve.colour),
          width: 2,
          dash: curve.onRight ? [5, 4] : undefined,
          paths: uPlot.paths.stepped?.({ align: 1 }),
          points: { show: curve.trials.length === 1, size: 7, fill: colour(curve.colour) },
        }),
      ),
    ],
    cursor: { y: false, points: { show: false } },
    hooks: {
      setCursor: [
        (plot: uPlot) => {
          const { left = -1 } = plot.cursor;
          onHover(left < 0 ? undefined : Math.round(plot.posToVal(left, "x")));
        },
      ],
    },
  };
}

export function Curves({ curves, label }: { curves: Curve[]; label: string }) {
  const [isLog, setLog] = useState(false);
  const [trial, setTrial] = useState<number>();
  const data = useMemo(() => uPlot.join(curves.map(({ trials, values }) => [trials, values])), [curves]);
  const shape = JSON.stringify([
    isLog,
    curves.map((curve) => [curve.label, curve.onRight, curve.trials.length === 1]),
  ]);
  const { box } = usePlot(() => optionsOf(curves, isLog, setTrial), data, shape);
  return (
    <div class="chart">
      <div class="legend">
        {curves.map((curve) => {
          const value = valueAt(curve, trial);
          return (
            <span key={curve.colour} class="row">
              <i class={curve.onRight ? "dashed" : undefined} style={{ color: `var(--${curve.colour})` }} />
              <Name>{curve.label}</Name>
              <b>{value === undefined ? "–" : formatNumber(value)}</b>
            </span>
          );
        })}
      </div>
      <div class="canvas" ref={box} role="img" aria-label={label} />
      <div class="caption">
        <span class="hint">Drag to zoom, double-click to undo</span>
        <span>{trial === undefined ? "Trials" : `Trial ${formatNumber(trial)}`}</span>
        <label class="row last">
          <input type="checkbox" checked={isLog} onChange={() => setLog(!isLog)} /> Log scale
        </label>
      </div>
    </div>
  );
}
