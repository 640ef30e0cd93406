// A link to a field carries the field's place in the history's state.
import { useEffect } from "react";
import { useLocation } from "react-router";
import { type Path, pathOf, placeOf } from "./paths";

/** The field that the user followed a link to. */
export function useSought(): Path {
  return pathOf(useLocation().state?.place ?? "");
}

/** The field at `path`, or else the nearest part of the form around it. */
function fieldAt(path: Path): HTMLElement | undefined {
  if (path.length === 0) return undefined;
  const selector = `.form [data-place="${CSS.escape(placeOf(path))}"]`;
  return document.querySelector<HTMLElement>(selector) ?? fieldAt(path.slice(0, -1));
}

export function useShowSought(enabled: boolean) {
  const { state } = useLocation();
  useEffect(() => {
    if (!(enabled && state?.place)) return;
    // After the router has restored the scroll, and the fold around the field has opened.
    const frame = requestAnimationFrame(() => {
      const field = fieldAt(pathOf(state.place));
      field?.scrollIntoView({ block: field.offsetHeight > innerHeight ? "start" : "center" });
      field?.focus();
      field?.animate({ backgroundColor: ["var(--bar-mark)", "transparent"] }, 1500);
    });
    return () => cancelAnimationFrame(frame);
  }, [enabled, state]);
}
