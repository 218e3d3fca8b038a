import type { ComponentChildren } from "preact";

export function TopBar({ note, children }: { note?: string; children?: ComponentChildren }) {
  return (
    <header class="top-bar">
      <span class="brand">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <rect width="24" height="24" rx="6" />
          <path d="M5 6h3v6h4v4h7" />
        </svg>
        Fitzroy
      </span>
      {children}
      <span class="muted clip last" title={note}>
        {note}
      </span>
    </header>
  );
}
