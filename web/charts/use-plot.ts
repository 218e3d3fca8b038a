import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { useIsDark } from "./theme.js";
import { useSize } from "./use-size.js";

type Options = Omit<uPlot.Options, "width" | "height">;

/** A uPlot that fills `box`, made anew when `shape` changes. New data leaves a zoom as it is. */
export function usePlot(options: () => Options, data: uPlot.AlignedData, shape: string) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const isZoomed = useRef(false);
  const size = useSize(box);
  const isDark = useIsDark();

  useLayoutEffect(() => {
    if (!box.current || size.width === 0) return;
    const made = new uPlot({ ...options(), ...size, legend: { show: false } }, data, box.current);
    isZoomed.current = false;
    made.over.addEventListener("dblclick", () => {
      isZoomed.current = false;
    });
    made.over.addEventListener("mousemove", () => {
      isZoomed.current ||= made.select.width > 0;
    });
    plot.current = made;
    return () => made.destroy();
  }, [shape, isDark, size]);

  useLayoutEffect(() => {
    if (!plot.current || plot.current.data === data) return;
    plot.current.setData(data, !isZoomed.current);
    if (isZoomed.current) plot.current.redraw();
  }, [data]);

  return { box, plot };
}
