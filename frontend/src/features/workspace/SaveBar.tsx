import { Button } from "../../ui/Button";
import { useEditor } from "../inputs/editor";
import { Overtaken } from "./Overtaken";
import { ProblemLink } from "./ProblemLink";
import type { Stored } from "./queries";
import type { Draft } from "./useDraft";
import { describeShared, type Saving } from "./useSaving";
import "./workspace.css";

interface SaveBarProps {
  stored: Stored;
  draft: Draft;
  saving: Saving;
  onCopy: () => void;
}

/** Stays at the foot of the window while there are unsaved changes. */
export function SaveBar(props: SaveBarProps) {
  const { unsaved, overtaken } = props.draft;
  if (!unsaved) return null;
  const rival = overtaken && !props.saving.busy;
  return (
    <section className="save-bar screen-only" aria-label="Unsaved changes" data-rival={rival}>
      {rival ? <Overtaken {...props} /> : <Unsaved {...props} />}
    </section>
  );
}

function Unsaved({ draft, saving, onCopy }: SaveBarProps) {
  const { problems } = useEditor();
  return (
    <>
      <div className="save-text">
        <p>
          <strong>Unsaved changes.</strong>{" "}
          <span className="muted small">
            {draft.atRisk
              ? "This browser cannot keep them, so save before you leave."
              : "They are kept in this browser. Runs and downloads use the saved version."}
          </span>
        </p>
        {saving.shared.length > 0 && (
          <p className="small">{saving.shared.map(describeShared).join(" ")}</p>
        )}
        {problems.length > 0 ? (
          <p className="form-problems">
            {saving.error && <strong role="alert">Not saved. </strong>}
            <ProblemLink />
          </p>
        ) : (
          saving.error && (
            <p className="form-problems" role="alert">
              Not saved. {saving.error.message}
            </p>
          )
        )}
      </div>
      <div className="row">
        <Button variant="quiet" onClick={() => draft.edit(draft.base.document)}>
          Discard
        </Button>
        <Button onClick={onCopy}>Save as new</Button>
        <Button
          variant="primary"
          busy={saving.busy}
          title="Save (Ctrl+S)"
          onClick={() => saving.save()}
        >
          Save
        </Button>
      </div>
    </>
  );
}
