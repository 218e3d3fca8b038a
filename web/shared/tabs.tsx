import type { TargetedKeyboardEvent } from "preact";

interface Props<Key extends string> {
  label: string;
  tabs: Partial<Record<Key, string>>;
  chosen: Key;
  onChoose(key: NoInfer<Key>): void;
  /** As a row of small joined buttons. */
  compact?: boolean;
}

export function Tabs<Key extends string>({ label, tabs, chosen, onChoose, compact }: Props<Key>) {
  const keys = Object.keys(tabs) as Key[];
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLElement>) => {
    const at = keys.indexOf(chosen);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    const index = (to + keys.length) % keys.length;
    onChoose(keys[index]);
    event.currentTarget.querySelectorAll("button")[index].focus();
  };
  return (
    <div role="tablist" aria-label={label} class={compact ? "segments" : "tabs"} onKeyDown={onKeyDown}>
      {keys.map((key) => (
        <button
          key={key}
          type="button"
          role="tab"
          aria-selected={key === chosen}
          tabIndex={key === chosen ? 0 : -1}
          onClick={() => onChoose(key)}
        >
          {tabs[key]}
        </button>
      ))}
    </div>
  );
}
