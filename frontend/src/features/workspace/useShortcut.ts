import { useEffect, useEffectEvent } from "react";

/** Answers to Ctrl, or Command, with one of `keys`, except in a dialog. */
export function useShortcut(keys: string[], act: (key: string, shift: boolean) => void) {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key?.toLowerCase();
    const inDialog = event.target instanceof Element && event.target.closest("dialog");
    if (!(event.ctrlKey || event.metaKey) || event.altKey || inDialog) return;
    if (!keys.includes(key)) return;
    event.preventDefault();
    act(key, event.shiftKey);
  });
  useEffect(() => {
    const listen = (event: KeyboardEvent) => onKey(event);
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);
}
