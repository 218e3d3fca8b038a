import { type Answer, api } from "../shared/api.js";
import { useAnswer } from "../shared/use-answer.js";

const STATUS_MS = 500;
const RECORD_MS = 1000;

/** Follows a run: its manager for the state, and its files for the rest. */
export function useRun(run: string) {
  const status = useAnswer((signal) => api("status", { run }, signal), run, { every: STATUS_MS });
  const managerState = status.value?.state;
  const files = useAnswer<{ record: Answer<"record">; readIn?: string }>(
    async (signal, last) => {
      const record = await api("record", { run, known: last?.record?.stamp }, signal);
      return last && !record && last.readIn === managerState
        ? last
        : { record: record ?? last?.record ?? null, readIn: managerState };
    },
    `${run} ${managerState}`,
    { every: RECORD_MS },
  );
  const { record, readIn = "finishing" } = files.value ?? {};
  const error = status.error ?? files.error;
  // Why a run ended is in its files, so the end is told only once they have been read since.
  const state = managerState === "ended" && !error ? readIn : managerState;
  const hasEnded = record && record.stopReason !== "running" && !status.value?.progress;
  return {
    record,
    state: error ? (hasEnded ? "ended" : "unreachable") : state,
    progress: error ? undefined : status.value?.progress,
    error: error ?? status.value?.trouble,
    refresh: status.refresh,
  };
}
