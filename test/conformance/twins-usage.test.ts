import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../support/cli.js";
import { certificates } from "./certificates.js";
import { TWINS } from "./sdks.js";
import { describeEach, launchProgram, startServer } from "./servers.js";

describeEach(TWINS, (sdk) => {
  async function expectOneLine(flags: string[], message: RegExp, env = {}) {
    const { status, stderr } = await launchProgram(await sdk.program("staged"), flags, env).ended;
    expect({ status, lines: stderr.trimEnd().split("\n") }).toEqual({
      status: 2,
      lines: [expect.stringMatching(message)],
    });
    expect(stderr).not.toContain("secret");
  }

  test.each([
    ["--lissen 127.0.0.1:0", /--lissen.*--help/],
    ["--listen", /--listen.*--help/],
    ["--listen nowhere", /"nowhere" is not host:port/],
    ["--listen=127.0.0.1:65536", /not host:port/],
    ["--register ::1:5000", /--register.*\[::1\]:5000/],
    ["--listen [::]:0", /needs a token/],
    ["--listen 127.example:0", /needs a token/],
    ["--tls-ca ca.pem", /both --tls-cert and --tls-key/],
    ["--tls-cert absent.pem --tls-key absent.key", /--tls-cert: cannot read absent.pem: No such file/],
  ])("%s is one message and status 2", (flags, message) => expectOneLine(flags.split(" "), message));

  test("so are a bad token, join file, data file, key and authority", async () => {
    await expectOneLine([], /printable ASCII/, { FITZROY_TOKEN: "secret word" });
    await expectOneLine([], /files: cannot read .*absent.inp/, { PROBE_DATA: "absent.inp" });
    const files = {
      torn: '{"token":"secret',
      list: "[]",
      later: '{"version":2,"address":"a:1","token":"secret"}',
    };
    const dir = folder(files);
    for (const name of Object.keys(files))
      await expectOneLine(["--join-file", join(dir, name)], /not a version 1 join file/);
    await expectOneLine(["--join-file", dir], /--join-file: cannot read/);
    const [ours, theirs] = [certificates(), certificates()];
    await expectOneLine(
      ["--tls-cert", ours.tlsCert, "--tls-key", theirs.tlsKey],
      /certificate and its unencrypted key/,
    );
    await expectOneLine([...ours.identity, "--tls-ca", ours.tlsKey], /holds no PEM certificate/);
  });

  test("so is a port that another copy has, under either name", async () => {
    const { address } = await startServer(await sdk.program("echo"));
    for (const name of [address, address.replace("127.0.0.1", "localhost")]) {
      await expectOneLine(["--listen", name], /Cannot listen on .* in use/);
    }
  });

  test("--help names every flag", async () => {
    const { status, stdout } = await launchProgram(await sdk.program("echo"), ["--help"]).ended;
    expect(status).toBe(0);
    for (const flag of ["listen", "register", "join-file", "tls-cert", "tls-key", "tls-ca"])
      expect(stdout).toContain(`--${flag}`);
  });

  test("the fingerprint follows the content of data files, and not their path", async () => {
    const dir = folder({ a: "pipes", b: "pipes", c: "pumps" });
    const program = await sdk.program("staged");
    const fingerprints: string[] = [];
    for (const name of ["a", "b", "c"]) {
      const { connection } = await startServer(program, [], { PROBE_DATA: join(dir, name) });
      fingerprints.push((await connection.describe()).fingerprint);
    }
    expect(fingerprints.map((each) => each === fingerprints[0])).toEqual([true, true, false]);
  });
});
