import type { status } from "@grpc/grpc-js";
import type { DescribeResponse, Variable } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";

export interface Refusal {
  readonly code: status;
  readonly details: string;
}

/** What the run decides about workers on their way into the fleet. */
export interface Gate {
  readonly runId: string;
  readonly variables: Variable[];
  /** For each candidate; 0 for no limit. */
  readonly timeoutSeconds: number;
  /** Settles once the run knows which candidates it needs, so that results handed in can be placed. */
  readonly opened: Promise<void>;
  /** Why a worker may not work for this run, if it may not. */
  admit(name: string, description: DescribeResponse): Refusal | undefined;
  /** The first of `count` ranks that no other worker has. */
  assignRanks(count: number, workerId: string): number;
  notify(line: string): void;
}
