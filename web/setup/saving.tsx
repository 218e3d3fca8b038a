import { useState } from "preact/hooks";
import { Button, Notice } from "../shared/parts.js";
import { useAction } from "../shared/use-action.js";

interface Saving {
  isEdited: boolean;
  hasFaults?: boolean;
  save(): Promise<{ backup?: string }>;
  /** Drops the edits and reads the file again. */
  reload(): void;
}

/** The buttons that save or discard the edits to a file, and what came of that. */
export function useSaving({ isEdited, hasFaults, save, reload }: Saving) {
  const { perform, busy, error, dismiss } = useAction();
  const [saved, setSaved] = useState<string>();
  const finish = (message?: string) => {
    dismiss();
    setSaved(message);
    reload();
  };
  const onSave = async () => {
    const { backup } = await save();
    finish(backup ? `Saved. The original is kept as ${backup}.` : "Saved.");
  };
  return {
    buttons: (
      <>
        <Button off={!isEdited} onClick={() => finish()}>
          Discard
        </Button>
        <Button
          kind={isEdited ? "primary" : undefined}
          off={!isEdited || hasFaults || busy}
          onClick={() => perform(onSave)}
        >
          Save
        </Button>
      </>
    ),
    notice: error ? <Notice>{error}</Notice> : <Notice tone="good">{!isEdited && saved}</Notice>,
  };
}
