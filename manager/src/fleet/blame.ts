// Tells a candidate that fails everywhere from a worker on which everything fails.
import type { Job, Member } from "./member.js";

/** Failures in a row that a worker with some successes may have before it is doubted. */
const TOLERATED_STREAK = 3;
/** Failures in a row after which it gets no new work until they are explained. */
const BENCHING_STREAK = 12;
/** Failures in a row that succeeded elsewhere, after which it is dropped. */
export const DISMISSING_CONTRADICTIONS = 10;

function isDoubted(member: Member): boolean {
  return member.streak > (member.successes > 0 ? TOLERATED_STREAK : 0);
}

export function isBenched(member: Member, ready: ReadonlySet<Member>): boolean {
  return member.streak >= BENCHING_STREAK && some(ready, (other) => !isDoubted(other));
}

function hasFailed(job: Job, member: Member): boolean {
  return job.failures?.some((failure) => failure.member === member) ?? false;
}

/** Whether a job's failures are its own. Those on a doubted worker count only when there is no better witness. */
export function isCandidatesFault(job: Job, retries: number, ready: ReadonlySet<Member>): boolean {
  const witnesses = (job.failures ?? []).map((failure) => failure.member);
  if (witnesses.length <= retries) return false;
  if (witnesses.filter((member) => !isDoubted(member)).length > retries) return true;
  if (some(ready, (member) => !isDoubted(member))) return false;
  return new Set(witnesses).size > 1 || !some(ready, (member) => !hasFailed(job, member));
}

/** The idle worker that should try a job again, or undefined if a better one is worth waiting for. */
export function retrierOf(
  job: Job,
  idle: ReadonlySet<Member>,
  ready: ReadonlySet<Member>,
): Member | undefined {
  const preferences: ((member: Member) => boolean)[] = [
    (member) => !isDoubted(member) && !hasFailed(job, member),
    (member) => !isDoubted(member),
    (member) => !hasFailed(job, member),
    () => true,
  ];
  const suits = preferences.find((preference) => some(ready, preference));
  return suits && find(idle, suits);
}

/** Clears the workers on which a job failed. */
export function excuse(job: Job): void {
  for (const { member, successes } of job.failures ?? []) {
    if (member.successes === successes && member.streak > 0) member.streak--;
  }
}

/** Counts a success against the other workers on which the job failed, and gives those that should now go. */
export function contradict(job: Job, succeededOn: Member): Member[] {
  return (job.failures ?? [])
    .filter(({ member, successes }) => member !== succeededOn && member.successes === successes)
    .map(({ member }) => member)
    .filter((member) => ++member.contradicted === DISMISSING_CONTRADICTIONS);
}

function find(members: ReadonlySet<Member>, test: (member: Member) => boolean): Member | undefined {
  for (const member of members) if (test(member)) return member;
  return undefined;
}

function some(members: ReadonlySet<Member>, test: (member: Member) => boolean): boolean {
  return find(members, test) !== undefined;
}
