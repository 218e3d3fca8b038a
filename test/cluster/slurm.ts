import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { until } from "../support/cli.js";
import { lacks, runs } from "../support/toolchain.js";
import { type Host, lacksNamespaces, makeNetwork } from "./network.js";

export function lacksSlurm(): boolean {
  // Even `srun --version` would go looking for a cluster.
  const present = ["slurmctld", "slurmd", "srun", "munged"].every((name) => runs("which", name));
  return lacksNamespaces("Slurm") || lacks(present, "Slurm", "slurmctld, slurmd, slurm-client and munge");
}

const configuration = (dir: string) => `
ClusterName=test
SlurmctldHost=${hostname().split(".")[0]}(10.77.0.1)
SlurmUser=root
AuthInfo=socket=${dir}/munge.socket
StateSaveLocation=${dir}/state
SlurmctldPidFile=${dir}/slurmctld.pid
SlurmctldLogFile=${dir}/slurmctld.log
SlurmdSpoolDir=${dir}/spool-%n
SlurmdPidFile=${dir}/%n.pid
SlurmdLogFile=${dir}/%n.log
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MessageTimeout=60
MailProg=/bin/true
NodeName=n1 NodeHostname=n1 NodeAddr=10.77.0.1 CPUs=4
NodeName=n2 NodeHostname=n2 NodeAddr=10.77.0.2 CPUs=4
PartitionName=all Nodes=n1,n2 Default=YES
`;

/** A private Slurm of two nodes, each in a network namespace. */
export class Slurm {
  private readonly network = makeNetwork(2);
  private readonly dir = mkdtempSync(join(tmpdir(), "fitzroy-slurm-"));
  private readonly env = { SLURM_CONF: join(this.dir, "slurm.conf") };
  private readonly login = this.network.hosts[0];

  async start() {
    const { dir, login } = this;
    writeFileSync(this.env.SLURM_CONF, configuration(dir));
    writeFileSync(join(dir, "munge.key"), randomBytes(64), { mode: 0o600 });
    const files = ["key", "pid", "log", "seed"].map((kind) => `--${kind}-file=${dir}/munge.${kind}`);
    this.daemon(login, "munged", "--foreground", "--force", `--socket=${dir}/munge.socket`, ...files);
    await until(() => existsSync(join(dir, "munge.socket")), "munged");
    this.daemon(login, "slurmctld", "-D");
    for (const [index, host] of this.network.hosts.entries())
      this.daemon(host, "slurmd", "-D", "-N", `n${index + 1}`);
    await until(() => this.ask("sinfo", "--noheader", "--format=%D %t") === "2 idle", "two idle nodes");
  }

  launch(words: string[], { cwd, env }: { cwd: string; env: Record<string, string> }) {
    return this.login.launch(words, { cwd, env: { ...env, ...this.env } });
  }

  ask(...words: string[]): string {
    const env = { ...process.env, ...this.env };
    return execFileSync("nsenter", this.login.enter(...words), { env, encoding: "utf8" }).trim();
  }

  /** The state of each task of a job. */
  states(job: string): string {
    return this.ask(
      "squeue",
      "--noheader",
      "--states=all",
      "--array",
      "--format=%T",
      `--jobs=${job}`,
    ).replaceAll("\n", " ");
  }

  logs(): string {
    return ["slurmctld", "n1", "n2"]
      .map((name) => readFileSync(join(this.dir, `${name}.log`), "utf8"))
      .join("\n");
  }

  remove() {
    this.network.remove();
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 });
  }

  private daemon(host: Host, ...words: string[]) {
    spawn("nsenter", host.enter(...words), { env: { ...process.env, ...this.env }, stdio: "ignore" });
  }
}
