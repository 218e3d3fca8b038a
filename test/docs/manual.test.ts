import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../../manager/src/cli/program.js";
import { fitzroy, folder, ROOT } from "../support/cli.js";
import { words } from "../support/problems.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, block]) => block);

test("the README's commands run as they stand", async () => {
  let cwd = folder();
  for (const line of blocksOf("README.md", "sh").join("").trim().split("\n")) {
    const [program, ...args] = words(line);
    if (program === "cd") cwd = join(cwd, args[0]);
    else expect([program, await fitzroy(args, { cwd })]).toMatchObject(["fitzroy", { status: 0 }]);
  }
  expect(existsSync(join(cwd, "first/report.html"))).toBe(true);
});

test("the manual's fitness module runs", async () => {
  const cwd = folder({ "fitness.ts": blocksOf("docs/fitness.md", "ts")[0] });
  expect((await fitzroy(words("check fitness.ts"), { cwd })).stdout).toContain(
    "4 variables, 1 objective, 1 constraint",
  );
});

test("every command's help ends with an example, and every flag is in the manual", () => {
  const manual = PAGES.map(read).join("\n");
  const program = createProgram();
  for (const command of [program, ...program.commands]) {
    const pieces: string[] = [];
    command.configureOutput({ writeOut: (text) => pieces.push(text) }).outputHelp();
    expect(pieces.join("")).toMatch(/\nExample:\n {2}fitzroy .*\n$/);
  }
  const flags = program.commands.flatMap((command) => command.options.map((option) => option.long));
  expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
});

test("every link in the manual leads somewhere", () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
