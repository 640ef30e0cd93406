import { Link } from "react-router";
import { pathOf } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { useEditor } from "../inputs/editor";
import { Overtaken } from "./Overtaken";
import { describePlace, sectionOf } from "./places";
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
  const [problem, ...others] = useEditor().problems;
  const path = pathOf(problem?.place ?? "");
  return (
    <>
      <div className="save-text">
        <p>
          <strong>Unsaved changes.</strong>{" "}
          <span className="muted">
            {draft.atRisk
              ? "This browser cannot keep them, so save before you leave."
              : "They are kept in this browser. Runs and downloads use the saved version."}
          </span>
        </p>
        {saving.shared.length > 0 && <p>{saving.shared.map(describeShared).join(" ")}</p>}
        {problem ? (
          <p className="form-problems">
            {saving.error && <strong role="alert">Not saved. </strong>}
            <Link to={sectionOf(path)}>{describePlace(draft.document, path)}</Link>:{" "}
            {problem.message}
            {others.length > 0 && ` (and ${others.length} more)`}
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
        <Button variant="primary" busy={saving.busy} onClick={() => saving.save()}>
          Save
        </Button>
      </div>
    </>
  );
}
