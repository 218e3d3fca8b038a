import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button, Notice } from "./parts.js";

interface Props {
  title: string;
  /** The button that submits it, if it has one. */
  action?: string;
  onSubmit?(): void;
  onClose(): void;
  error?: string;
  busy?: boolean;
  children: ComponentChildren;
}

/** Open for as long as it is drawn. */
export function Dialog({ title, action, onSubmit, onClose, error, busy, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing gives the focus back to the button that opened it.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onCancel={onClose}>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        <Notice>{error}</Notice>
        <div class="row last">
          <Button onClick={onClose}>Cancel</Button>
          {action && (
            <Button kind="primary" off={busy}>
              {action}
            </Button>
          )}
        </div>
      </form>
    </dialog>
  );
}
