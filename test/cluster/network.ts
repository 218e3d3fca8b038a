// Hosts in network namespaces, on a switch in a namespace of its own. Nothing joins them to this machine's network.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { BIN, launch } from "../support/cli.js";
import { lacks, runs } from "../support/toolchain.js";

type Options = Parameters<typeof launch>[2];

export function lacksNamespaces(suite: string): boolean {
  const able = runs("ip", "-V") && runs("nft", "--version") && runs("unshare", "--net", "true");
  return lacks(able, suite, "iproute2 and nftables, and run the tests as root");
}

function ip(line: string): string {
  return execFileSync("ip", line.split(" "), { encoding: "utf8" });
}

export class Host {
  constructor(readonly namespace: string) {
    ip(`netns add ${namespace}`);
    this.ip("link set lo up");
  }

  ip(...lines: string[]) {
    for (const line of lines) ip(`-n ${this.namespace} ${line}`);
  }

  /** An interface that leads nowhere. */
  addDeadEnd(name: string, address: string) {
    this.ip(
      `link add ${name} type veth peer name ${name}-end`,
      `address add ${address} dev ${name}`,
      `link set ${name} up`,
      `link set ${name}-end up`,
    );
  }

  /** The arguments of `nsenter` that run a command here. */
  enter(...words: string[]): string[] {
    return [`--net=/run/netns/${this.namespace}`, ...words];
  }

  launch(words: string[], options: Options) {
    return launch("nsenter", this.enter(...words), options);
  }

  fitzroy(args: string[], options: Options) {
    return this.launch([process.execPath, BIN, ...args], options);
  }

  /** Drops, in silence, every packet from other hosts and to them. */
  cutOff() {
    this.nft(`table inet cut {
      chain in { type filter hook input priority 0; iifname "eth0" drop; }
      chain out { type filter hook postrouting priority 0; oifname "eth0" drop; }
    }`);
  }

  heal() {
    this.nft("delete table inet cut");
  }

  /** Every process here is one that a test started. */
  pids(): number[] {
    return ip(`netns pids ${this.namespace}`).split("\n").filter(Boolean).map(Number);
  }

  remove() {
    for (const pid of this.pids()) runs("kill", "-KILL", String(pid));
    ip(`netns delete ${this.namespace}`);
  }

  private nft(rules: string) {
    execFileSync("nsenter", this.enter("nft", rules));
  }
}

/** Host n, from 1, has 10.77.0.n or fd77::n, and like a real node a Docker bridge that is the same on all. */
export function makeNetwork(count: number, family: "IPv4" | "IPv6" = "IPv4") {
  const prefix = `fitzroy-${randomBytes(4).toString("hex")}`;
  const made: Host[] = [];
  const add = (name: string) => made[made.push(new Host(`${prefix}-${name}`)) - 1];
  const remove = () => {
    for (const host of made) host.remove();
  };
  try {
    const hub = add("switch");
    hub.ip("link add switch type bridge mcast_snooping 0", "link set switch up");
    const hosts = Array.from({ length: count }, (_, index) => {
      const n = index + 1;
      const host = add(String(n));
      host.addDeadEnd("docker0", "172.17.0.1/16");
      // A management network, listed before the cluster's own, on which packets to other hosts vanish.
      host.addDeadEnd("mgmt0", `10.66.0.${n}/24`);
      hub.ip(
        `link add port${n} type veth peer name eth0 netns ${host.namespace}`,
        `link set port${n} master switch up`,
      );
      const address = family === "IPv4" ? `10.77.0.${n}/24` : `fd77::${n}/64 nodad`;
      host.ip(`address add ${address} dev eth0`, "link set eth0 up");
      return host;
    });
    return { hosts, remove };
  } catch (error) {
    remove();
    throw error;
  }
}
