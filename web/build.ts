import { readFileSync } from "node:fs";
import { build } from "esbuild";

const BUNDLED = ["preact", "uplot"];

// In the scripts themselves, so that the licences travel with every report.
const licences = BUNDLED.map(
  (name) => `/*! Includes ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`,
);

await build({
  entryPoints: { page: "web/page.tsx", report: "web/report.tsx", style: "web/style/index.css" },
  outdir: "dist/web",
  bundle: true,
  minify: true,
  target: "es2022",
  // A browser reads CRLF as LF, which would spoil the script's hash.
  banner: { js: licences.join("\n").replaceAll("\r", "") },
});
