import { FileUp } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { Button } from "./Button";
import "./FileDrop.css";

interface FileDropProps {
  title: string;
  busy: boolean;
  multiple?: boolean;
  onFiles: (files: File[]) => void;
  children: ReactNode;
}

/** Takes files dropped anywhere on the page, since a near miss would make the browser leave it. */
export function FileDrop({ title, busy, multiple, onFiles, children }: FileDropProps) {
  const input = useRef<HTMLInputElement>(null);
  const [hovering, setHovering] = useState(false);

  function take(files: FileList | null | undefined) {
    if (files?.length && !busy) onFiles([...files]);
  }

  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setHovering(event.type === "dragover");
    if (event.type === "drop") take(event.dataTransfer.files);
  });

  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      window.addEventListener(type, (event) => onDrag(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  return (
    <div className="file-drop state" data-hovering={hovering}>
      <span className="state-icon tone-info">
        <FileUp />
      </span>
      <h2>{title}</h2>
      <p className="muted">{children}</p>
      <Button busy={busy} onClick={() => input.current?.click()}>
        Choose a file
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        onChange={(event) => {
          take(event.target.files);
          event.target.value = ""; // So that the same file, once mended, can be chosen again.
        }}
      />
    </div>
  );
}
