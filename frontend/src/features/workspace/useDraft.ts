import { useEffect, useState } from "react";
import { same } from "../../forms/paths";
import type { Scenario } from "../inputs/names";
import { changed, historyOf, redone, undone } from "./history";
import { forget, keep, kept } from "./keeping";

/** A scenario as the server holds it, with the number that a save must quote. */
export interface Version {
  document: Scenario;
  version: number;
}

interface Kept {
  base: Version;
  document: Scenario;
}

export type Draft = ReturnType<typeof useDraft>;

/** Unsaved changes to `latest`, with undo. They outlive a reload, under the name `key`. */
export function useDraft(key: string, latest: Version) {
  const [state, setState] = useState(() => {
    const { base, document } = kept<Kept>(key) ?? { base: latest, document: latest.document };
    return { base, history: historyOf(document) };
  });
  const [atRisk, setAtRisk] = useState(false);
  const { base, history } = state;
  const document = history.present;
  const unsaved = !same(document, base.document);

  if (latest.version > base.version) {
    if (same(latest.document, base.document) || same(latest.document, document)) {
      setState({ base: latest, history });
    } else if (!unsaved) {
      // Undoing past a colleague's change would quietly take it back.
      setState({ base: latest, history: historyOf(latest.document) });
    }
  }

  useEffect(() => {
    if (!unsaved) forget(key);
    setAtRisk(unsaved && !keep(key, { base, document } satisfies Kept));
  }, [key, base, document, unsaved]);

  useEffect(() => {
    if (!atRisk) return;
    const ask = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [atRisk]);

  const step = (change: (before: typeof history) => typeof history) =>
    setState((before) => ({ ...before, history: change(before.history) }));

  return {
    base,
    document,
    unsaved,
    /** The browser would not keep the changes. */
    atRisk,
    /** Somebody else has saved since these changes began. */
    overtaken: unsaved && latest.version > base.version,
    edit: (next: Scenario, gesture?: string) => step((before) => changed(before, next, gesture)),
    undo: history.past.length > 0 ? () => step(undone) : undefined,
    redo: history.future.length > 0 ? () => step(redone) : undefined,
    /** Carries on from a newer version, with `next` as the work so far. */
    rebase: (version: Version, next: Scenario) =>
      setState({ base: version, history: historyOf(next) }),
    /** For when the changes have been stored elsewhere, and the page is about to be left. */
    abandon: () => forget(key),
    /** `sent` was stored as `version`. What has been typed since then stays. */
    saved: (sent: Scenario, version: Version) =>
      setState(({ history: now }) => ({
        base: version,
        history: {
          ...now,
          gesture: undefined,
          present: now.present === sent ? version.document : now.present,
        },
      })),
  };
}
