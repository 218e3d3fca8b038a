import { useEffect, useRef, useState } from "preact/hooks";
import { api } from "../shared/api.js";
import { Dialog } from "../shared/dialog.js";
import { Button, Empty, Name } from "../shared/parts.js";
import { useAnswer } from "../shared/use-answer.js";

interface Props {
  title: string;
  takesFolder?: boolean;
  onChoose(path: string): void;
  onClose(): void;
}

const MOST_LISTED = 2000;

export function FileButton({
  name,
  isFolder,
  onClick,
}: {
  name: string;
  isFolder?: boolean;
  onClick(): void;
}) {
  return (
    <button type="button" class="file" onClick={onClick}>
      <svg viewBox="0 0 16 16" aria-hidden="true" class={isFolder ? "folder" : undefined}>
        <path d={isFolder ? "M1.5 3h5l1.5 2h6.5v8h-13z" : "M3.5 1.5h6l3 3v10h-9zM9.5 1.5v3h3"} />
      </svg>
      <Name>{name}</Name>
    </button>
  );
}

function FileBrowser({ title, takesFolder, onChoose, onClose }: Props) {
  const [folder, setFolder] = useState(".");
  const list = useRef<HTMLDivElement>(null);
  const { value: entries, error } = useAnswer((signal) => api("list", { path: folder }, signal), folder);
  useEffect(() => list.current?.querySelector("button")?.focus(), [entries]);
  const choose = (path: string) => {
    onChoose(path);
    onClose();
  };
  return (
    <Dialog
      title={title}
      action={takesFolder ? "Choose this folder" : undefined}
      onSubmit={() => choose(folder)}
      onClose={onClose}
      error={error}
    >
      <code class="muted clip">{folder === "." ? "./" : `./${folder}/`}</code>
      <div class="files browser" ref={list}>
        {folder !== "." && (
          <FileButton name=".." isFolder onClick={() => setFolder(folder.replace(/\/?[^/]*$/, "") || ".")} />
        )}
        {entries?.slice(0, MOST_LISTED).map(({ name, path, isFolder }) => (
          <FileButton
            key={path}
            name={name}
            isFolder={isFolder}
            onClick={() => (isFolder ? setFolder : choose)(path)}
          />
        ))}
        {entries?.length === 0 && <Empty title="This folder is empty" />}
        {entries && entries.length > MOST_LISTED && <Empty title="There are more. Type the path instead." />}
      </div>
    </Dialog>
  );
}

export function BrowseButton(props: Omit<Props, "onClose">) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button label={`Browse: ${props.title}`} onClick={() => setOpen(true)}>
        Browse
      </Button>
      {isOpen && <FileBrowser {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
