import { Redo2, Undo2 } from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { Button } from "../../ui/Button";
import type { Draft } from "./useDraft";

/** Also answers to Ctrl+Z, and to Ctrl+Y or Ctrl+Shift+Z. */
export function UndoButtons({ undo, redo }: Pick<Draft, "undo" | "redo">) {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key?.toLowerCase();
    const inDialog = event.target instanceof Element && event.target.closest("dialog");
    if (!(event.ctrlKey || event.metaKey) || event.altKey || inDialog) return;
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)?.();
  });
  useEffect(() => {
    const listen = (event: KeyboardEvent) => onKey(event);
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);
  return (
    <>
      <Button
        variant="quiet"
        icon={Undo2}
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        aria-disabled={!undo}
        onClick={undo}
      />
      <Button
        variant="quiet"
        icon={Redo2}
        aria-label="Redo"
        title="Redo (Ctrl+Y)"
        aria-disabled={!redo}
        onClick={redo}
      />
    </>
  );
}
