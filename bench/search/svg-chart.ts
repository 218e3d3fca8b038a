export interface Line {
  readonly label: string;
  readonly colour: string;
  readonly width: number;
  readonly dashed: boolean;
  /** At equal steps of x, the first one step from 0. One that is not finite leaves a gap. */
  readonly values: readonly number[];
}

export interface Panel {
  readonly title: string;
  readonly lastX: number;
  /** From the bottom of the panel to its top. Lines beyond them are cut off. */
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  readonly lines: readonly Line[];
}

const [WIDTH, HEIGHT] = [300, 200];
const MARGIN = { left: 58, right: 22, top: 30, bottom: 26 };
const [PLOT_WIDTH, PLOT_HEIGHT] = [WIDTH - MARGIN.left - MARGIN.right, HEIGHT - MARGIN.top - MARGIN.bottom];
const COLUMNS = 3;
const LEGEND = { columns: 5, width: 160, height: 20 };

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}

function stroke({ colour, width, dashed }: Line, path: string): string {
  const dashes = dashed ? ' stroke-dasharray="5 3"' : "";
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"${dashes}/>`;
}

function drawPanel({ title, lastX, ticks, lines }: Panel, index: number): string {
  const [low, high] = [ticks[0].value, ticks[ticks.length - 1].value];
  const y = (value: number) => Math.round((10 * PLOT_HEIGHT * (high - value)) / (high - low)) / 10;
  const curves = lines.toReversed().map((line) => {
    const points = line.values.flatMap((value, i) =>
      Number.isFinite(value) ? [`${(PLOT_WIDTH * (i + 1)) / line.values.length} ${y(value)}`] : [],
    );
    return points.length > 0 ? stroke(line, `M${points.join(" ")}`) : "";
  });
  const [left, top] = [
    (index % COLUMNS) * WIDTH + MARGIN.left,
    Math.floor(index / COLUMNS) * HEIGHT + MARGIN.top,
  ];
  return [
    `<g transform="translate(${left} ${top})">`,
    `<text y="-10" font-weight="bold">${title}</text>`,
    ...ticks.map(
      ({ value, label }) =>
        `<path d="M0 ${y(value)}h${PLOT_WIDTH}" stroke="#ddd"/>${text(-6, y(value) + 4, "end", label)}`,
    ),
    ...[0, 0.5, 1].map((part) =>
      text(part * PLOT_WIDTH, PLOT_HEIGHT + 16, "middle", (part * lastX).toLocaleString("en-US")),
    ),
    `<g clip-path="url(#plot)">${curves.join("")}</g></g>`,
  ].join("");
}

/** A grid of line charts under one caption and one legend. */
export function svgChart(caption: string, panels: readonly Panel[]): string {
  const keys = [...new Map(panels.flatMap(({ lines }) => lines.map((line) => [line.label, line]))).values()];
  const legend = keys.map((line, i) => {
    const x = MARGIN.left + (i % LEGEND.columns) * LEGEND.width;
    const y = 42 + Math.floor(i / LEGEND.columns) * LEGEND.height;
    return stroke(line, `M${x} ${y}h28`) + text(x + 34, y + 4, "start", line.label);
  });
  const top = 32 + Math.ceil(keys.length / LEGEND.columns) * LEGEND.height;
  const [width, height] = [COLUMNS * WIDTH, top + Math.ceil(panels.length / COLUMNS) * HEIGHT];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<title>${caption}</title><rect width="100%" height="100%" fill="white"/>`,
    `<clipPath id="plot"><rect y="-2" width="${PLOT_WIDTH}" height="${PLOT_HEIGHT + 4}"/></clipPath>`,
    text(MARGIN.left, 20, "start", caption),
    ...legend,
    `<g transform="translate(0 ${top})">`,
    ...panels.map(drawPanel),
    "</g></svg>\n",
  ].join("\n");
}
