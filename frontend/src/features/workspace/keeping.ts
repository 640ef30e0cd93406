// Unsaved work is kept twice: for this tab, so that two tabs do not overwrite each other's, and
// for the browser, so that it outlives the tab.
const STORES = ["sessionStorage", "localStorage"] as const;

export function kept<T>(key: string): T | undefined {
  try {
    const text = STORES.map((store) => window[store].getItem(key)).find(Boolean);
    return text ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser forbids storage, or has no room. */
export function keep(key: string, value: unknown): boolean {
  try {
    const text = JSON.stringify(value);
    for (const store of STORES) window[store].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** Leaves alone what another tab has kept since. */
export function forget(key: string) {
  try {
    if (localStorage.getItem(key) === sessionStorage.getItem(key)) localStorage.removeItem(key);
    sessionStorage.removeItem(key);
  } catch {
    // Then nothing was kept.
  }
}
