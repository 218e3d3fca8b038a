import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

/** What ties an input to its label and its line of help. */
export interface Wiring {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface Props {
  label: string;
  help: string;
  /** Takes the place of the help. */
  error?: string;
  /** A checkbox, or an input so short that it may stand beside its label. */
  kind?: "switch" | "short";
  children(wiring: Wiring): ComponentChildren;
}

export function Field({ label, help, error, kind, children }: Props) {
  const id = useId();
  return (
    <div class={`field ${kind ?? ""}`}>
      <label for={id}>{label}</label>
      {children({ id, "aria-describedby": `${id}-help`, "aria-invalid": error !== undefined })}
      <small id={`${id}-help`} class={error ? "fault" : undefined} aria-live="polite">
        {error ?? help}
      </small>
    </div>
  );
}

interface TextProps extends Partial<Wiring> {
  value: string;
  placeholder?: string;
  "aria-label"?: string;
  onText(text: string): void;
  onChange?(): void;
}

export function TextInput({ onText, ...rest }: TextProps) {
  return (
    <input
      {...rest}
      type="text"
      autocomplete="off"
      spellcheck={false}
      onInput={(event) => onText(event.currentTarget.value)}
    />
  );
}
