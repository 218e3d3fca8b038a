// The small pieces that every view is made of.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Parent {
  children?: ComponentChildren;
}

interface CardProps extends Parent {
  title?: ComponentChildren;
  tools?: ComponentChildren;
  /** Content that runs to the edges, such as a table. */
  flush?: boolean;
  class?: string;
}

export function Card({ title, tools, flush, class: kind = "", children }: CardProps) {
  return (
    <section class={`card ${kind}`}>
      {title && (
        <header>
          {typeof title === "string" ? <h2>{title}</h2> : title}
          <div class="row last">{tools}</div>
        </header>
      )}
      <div class={flush ? "flush" : "body"}>{children}</div>
    </section>
  );
}

interface ButtonProps extends Parent {
  onClick?(): void;
  kind?: "primary" | "danger" | "quiet";
  /** Unlike a disabled button, it keeps the focus. */
  off?: boolean;
  label?: string;
}

/** One with no `onClick` submits its form. */
export function Button({ onClick, kind, off, label, children }: ButtonProps) {
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${kind ?? ""}`}
      aria-disabled={off}
      aria-label={label}
      onClick={off ? undefined : onClick}
    >
      {children}
    </button>
  );
}

const COPIED_MS = 1500;

export function CopyButton({ text }: { text: string }) {
  const [isCopied, setCopied] = useState(false);
  const copy = async () => {
    await navigator.clipboard.writeText(text);
    setCopied(true);
    setTimeout(setCopied, COPIED_MS, false);
  };
  return (
    <Button onClick={copy} off={!text}>
      {isCopied ? "Copied" : "Copy"}
    </Button>
  );
}

export type Tone = "good" | "warning" | "bad" | "active" | "plain";

export function Badge({ tone, children }: Parent & { tone: Tone }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** Nothing when it has nothing to say. */
export function Notice({ tone = "bad", children }: Parent & { tone?: Tone }) {
  return children ? (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "note"}>
      {children}
    </div>
  ) : null;
}

export function Empty({ title, children }: Parent & { title: string }) {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Figure({ label, note, children }: Parent & { label: string; note?: string | false }) {
  return (
    <div class="figure">
      <dt class="clip" title={label}>
        {label}
      </dt>
      <dd class="clip">{children}</dd>
      {note !== undefined && <dd class="note clip">{note}</dd>}
    </div>
  );
}

/** A user's name or text on one line, whole in its tooltip. */
export function Name({ children }: { children: string }) {
  return (
    <bdi class="name clip" title={children}>
      {children}
    </bdi>
  );
}

/** `share` is from 0 to 1. */
export function Meter({ share }: { share: number }) {
  return (
    <span class="meter">
      <span style={{ width: `${100 * Math.min(1, share)}%` }} />
    </span>
  );
}

interface PickerProps {
  label: string;
  names: readonly string[];
  chosen: number;
  onChoose(index: number): void;
}

export function Picker({ label, names, chosen, onChoose }: PickerProps) {
  return (
    <label class="picker">
      {label}
      <select onChange={(event) => onChoose(event.currentTarget.selectedIndex)}>
        {names.map((name, i) => (
          <option key={i} selected={i === chosen}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
