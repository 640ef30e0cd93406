import { useSyncExternalStore } from "react";
import { Segmented } from "../../ui/Segmented";

export type Units = "us" | "si";

const KEY = "mudline.units";
const listeners = new Set<() => void>();
let chosen = remembered();

function remembered(): Units | undefined {
  try {
    const units = localStorage.getItem(KEY);
    return units === "us" || units === "si" ? units : undefined;
  } catch {
    return undefined; // A managed browser may forbid storage.
  }
}

function choose(units: Units) {
  chosen = units;
  for (const listener of listeners) listener();
  try {
    localStorage.setItem(KEY, units);
  } catch {
    // The choice then lasts until the page is reloaded.
  }
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useChosenUnits(): Units | undefined {
  return useSyncExternalStore(subscribe, () => chosen);
}

/** The reader's units: the ones they last chose, or else the document's `own`. */
export function useUnits(own: Units): Units {
  return useChosenUnits() ?? own;
}

export function UnitsSwitch({ units }: { units: Units }) {
  return (
    <Segmented
      label="Units"
      options={[
        { value: "us", label: "US" },
        { value: "si", label: "SI" },
      ]}
      value={units}
      onChange={choose}
    />
  );
}
