import { useState } from "react";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { type SharedChange, sharedChanges } from "./places";
import { isStale, type Stored, useSave } from "./queries";
import type { Draft } from "./useDraft";

export type Saving = ReturnType<typeof useSaving>;

export function describeShared({ what, scenarios }: SharedChange): string {
  const names = new Intl.ListFormat("en").format(scenarios.map((name) => `“${name}”`));
  return `${what} is shared with ${names}.`;
}

/** Saves the draft, asking first if that would change other scenarios. */
export function useSaving(stored: Stored, draft: Draft) {
  const mutation = useSave(stored.id, draft.saved);
  const [asking, setAsking] = useState<{ after?: () => void }>();
  const shared = draft.unsaved ? sharedChanges(stored, draft.document) : [];

  function send(detach: boolean, after?: () => void) {
    setAsking(undefined);
    mutation.mutate(
      { document: draft.document, version: draft.base.version, detach },
      { onSuccess: after },
    );
  }

  const close = () => setAsking(undefined);
  const current = draft.unsaved && mutation.variables?.document === draft.document;
  return {
    shared,
    busy: mutation.isPending,
    error: current && !isStale(mutation.error) ? mutation.error : null,
    /** `after` is called once everything is stored. */
    save(after?: () => void) {
      if (!draft.unsaved) after?.();
      else if (shared.length > 0) setAsking({ after });
      else send(false, after);
    },
    dialog: asking && (
      <Dialog
        title="Change the other scenarios too?"
        onClose={close}
        actions={
          <>
            <Button variant="quiet" onClick={close}>
              Cancel
            </Button>
            <Button onClick={() => send(false, asking.after)}>Change them all</Button>
            <Button variant="primary" onClick={() => send(true, asking.after)}>
              Only this one
            </Button>
          </>
        }
      >
        {shared.map((change) => (
          <p key={change.what}>{describeShared(change)}</p>
        ))}
        <p className="muted">
          Changing them all puts their results out of date. Otherwise this scenario gets its own
          copy.
        </p>
      </Dialog>
    ),
  };
}
