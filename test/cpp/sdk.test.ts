import { appendFileSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CPP } from "../conformance/sdks.js";
import { describeEach, startServer } from "../conformance/servers.js";
import { folder, launch, ROOT } from "../support/cli.js";

describeEach([CPP], () => {
  test("the fingerprint follows the executable's content, and not its path", async () => {
    const program = await CPP.program("linear");
    async function fingerprint(command: string) {
      const { connection } = await startServer({ ...program, command });
      return (await connection.describe()).fingerprint;
    }
    const [moved, changed] = ["moved", "changed"].map((name) => join(folder(), name));
    for (const copy of [moved, changed]) copyFileSync(program.command, copy);
    appendFileSync(changed, "!");
    const original = await fingerprint(program.command);
    expect(await fingerprint(moved)).toBe(original);
    expect(await fingerprint(changed)).not.toBe(original);
  });

  test("CMake says what to install when gRPC is missing", async () => {
    const hidden = ["-DCMAKE_DISABLE_FIND_PACKAGE_gRPC=ON"];
    const { status, stderr } = await launch(
      "cmake",
      ["-S", join(ROOT, "examples/linear-cpp"), "-B", folder(), ...hidden],
      { env: { PKG_CONFIG_LIBDIR: folder() } },
    ).ended;
    expect(status).toBe(1);
    expect(stderr).toMatch(/apt-get\s+install\s+libgrpc\+\+-dev/);
  });
});
