const SLICE_MS = 6;
const LINES_A_CHECK = 50;
/** Lines are taken this far apart, so that any part of the work is a fair sample. */
const STRIDE = 17;

/**
 * Draws each line through its heights at the places `xs`, a few in each frame, and out of sight until all are done.
 * Gives the function that stops it.
 */
export function drawLines(
  target: HTMLCanvasElement,
  xs: number[],
  lines: number[][],
  colour: string,
): () => void {
  const [width, height] = [target.clientWidth, target.clientHeight].map((side) =>
    Math.round(side * devicePixelRatio),
  );
  const sheet = Object.assign(document.createElement("canvas"), { width, height });
  const pen = sheet.getContext("2d", { willReadFrequently: true });
  if (!pen || width * height === 0) return () => undefined;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.strokeStyle = colour;
  // A line of one device pixel is many times quicker to draw than a wider one.
  pen.lineWidth = 1 / devicePixelRatio;
  pen.globalAlpha = Math.min(0.8, Math.max(0.015, 20 / lines.length ** 0.8));
  const waiting = Array.from({ length: STRIDE }, (_, k) =>
    lines.filter((_line, i) => i % STRIDE === k),
  ).flat();
  const show = () => Object.assign(target, { width, height }).getContext("2d")?.drawImage(sheet, 0, 0);

  let frame = 0;
  const slice = () => {
    for (const end = performance.now() + SLICE_MS; waiting.length > 0 && performance.now() < end; ) {
      for (const line of waiting.splice(-LINES_A_CHECK)) {
        pen.beginPath();
        for (const [k, y] of line.entries()) pen.lineTo(xs[k], y);
        pen.stroke();
      }
      // A canvas puts off its work until it is read.
      pen.getImageData(0, 0, 1, 1);
    }
    if (waiting.length > 0) frame = requestAnimationFrame(slice);
    if (waiting.length === 0 || target.width !== width) show();
  };
  slice();
  return () => {
    cancelAnimationFrame(frame);
    if (waiting.length > 0) show();
  };
}
