import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folder, ROOT, until } from "../support/cli.ts";
import { button, field, figure, lacksBrowser, shows, stateIs, withBrowser } from "./browser.ts";
import { serve } from "./project.ts";

describe.skipIf(lacksBrowser)("setting up a problem", () => {
  const open = withBrowser();

  it("edits Darwin's two files, with errors in place", async () => {
    const original = "[DECISIONVARIABLES]\n# by hand\n0 10 1\n0 ten 1\n";
    const dir = folder({
      "Decision.txt": original,
      "f.ts": readFileSync(join(ROOT, "examples/linear/fitness.ts")),
    });
    const read = (name: string) => readFileSync(join(dir, name), "utf8");
    const page = await open((await serve(dir)).url);
    const [variables, fitness] = ["Variables", "Fitness"].map((name) =>
      page.locator(`.card:has(h2:text-is("${name}"))`),
    );
    await button(page, "Decision.txt").click();
    await shows(variables.getByRole("alert"), "line 4");
    await field(page, "The decision file's text").fill(original.replace("ten", "10"));
    await button(variables, "Save").click();
    await shows(figure(page, "Possible solutions"), "121");
    expect(read("Decision.txt.bak")).toBe(original);

    await field(page, "Minimum of variable 2").fill("12");
    await shows(variables.getByRole("alert"), "above its maximum");
    await field(page, "Minimum of variable 2").fill("2");
    await field(page, "Name of variable 2").fill("pump size");
    await shows(page.locator(".launch-bar"), "Save or discard");
    await button(variables, "Save").click();
    await until(() => read("Decision.txt").includes('"pump size"\t2\t10\t1'), "the saved file");

    await button(page, "Browse: Fitness module").click();
    await button(page, "f.ts").click();
    await button(page, "Try one evaluation").click();
    await shows(page.locator(".trial"), /cost\s*116/);

    await field(page, "Designs are judged by").selectOption("dll");
    await field(page, "DLL").fill("Model.dll");
    await shows(fitness, "Fill this in");
    await field(page, "Class").fill("Plant");
    await field(page, "Method").fill("Evaluate");
    await button(fitness, "Save").click();
    await shows(fitness.getByRole("alert"), "Model.dll does not exist");
    expect(read("Configuration.xml")).toContain("<FitnessDllClassName>Plant<");

    await button(page, "Remove variable 1").click();
    writeFileSync(join(dir, "Decision.txt"), original);
    await button(variables, "Save").click();
    await shows(variables.getByRole("alert"), "has changed since");
    expect(read("Decision.txt")).toBe(original);
  });

  it("says why a run cannot start, leaves no folder, and then why it failed", async () => {
    const dir = folder({ "a/fitness.mjs": "export default { evaluate: () => 1 };" });
    const page = await open((await serve(dir)).url);
    await button(page, "a/fitness.mjs").click();
    await button(page, "Start").click();
    await shows(page.locator(".launch-bar").getByRole("alert"), "declares no variables");
    expect(existsSync(join(dir, "fitzroy-runs", "a-1"))).toBe(false);

    const failing =
      'export default { variables: [{ min: 0, max: 1 }], evaluate() { throw Error("no licence"); } };';
    writeFileSync(join(dir, "a/fitness.mjs"), failing);
    await button(page, "Start").click();
    await stateIs(page, "Failed");
    await shows(page.getByRole("alert"), /trials failed: no licence/);
    await shows(page.getByRole("table", { name: "Failed trials" }), "no licence");
  });
});
