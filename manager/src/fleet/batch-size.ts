import type { Member } from "./member.js";

/** Long enough to hide a round trip, short enough to lose little and to stop promptly. */
const BATCH_SECONDS = 0.15;
/** Work this short is not worth a second round trip to share out evenly. */
const INDIVISIBLE_SECONDS = 0.001;
/** Work this short is not even worth a second message. */
const TRIFLING_SECONDS = 0.0003;
const MOST_NUMBERS = 500_000;
const GROWTH = 4;

/** The most candidates that one of this worker's slots should get at once. */
export function largestBatch(member: Member, numbersEach: number): number {
  if (member.meanSeconds === undefined) return 1;
  const largest = Math.min(
    BATCH_SECONDS / member.meanSeconds,
    MOST_NUMBERS / numbersEach,
    GROWTH * member.largestBatchSoFar,
  );
  return Math.max(1, Math.floor(largest));
}

/** Batches shrink as the queue drains, so that all slots finish a generation together. */
export function batchSize(
  member: Member,
  numbersEach: number,
  queued: number,
  slots: number,
  idleSlots: number,
): number {
  const indivisible = Math.floor(INDIVISIBLE_SECONDS / (member.meanSeconds ?? 1));
  if (queued * (member.meanSeconds ?? 1) < TRIFLING_SECONDS) return largestBatch(member, numbersEach);
  const share = Math.max(Math.ceil(queued / slots), Math.min(Math.ceil(queued / idleSlots), indivisible));
  return Math.min(share, largestBatch(member, numbersEach));
}
