import { useLayoutEffect, useState } from "preact/hooks";

const VERSION = 1;

/** State that outlives the tab, where the browser allows it. */
export function useStored<T extends object>(name: string, initial: T) {
  const key = `fitzroy ${VERSION} ${name}`;
  const [value, setValue] = useState<T>(() => {
    try {
      return { ...initial, ...JSON.parse(localStorage.getItem(key) ?? "{}") };
    } catch {
      return initial;
    }
  });
  useLayoutEffect(() => {
    try {
      localStorage.setItem(key, JSON.stringify(value));
    } catch {
      // The page works without its memory.
    }
  }, [value]);
  return [value, setValue] as const;
}
