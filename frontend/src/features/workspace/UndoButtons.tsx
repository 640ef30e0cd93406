import { Redo2, Undo2 } from "lucide-react";
import { Button } from "../../ui/Button";
import type { Draft } from "./useDraft";
import { useShortcut } from "./useShortcut";

/** Also answers to Ctrl+Z, and to Ctrl+Y or Ctrl+Shift+Z. */
export function UndoButtons({ undo, redo }: Pick<Draft, "undo" | "redo">) {
  useShortcut(["z", "y"], (key, shift) => (key === "y" || shift ? redo : undo)?.());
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
