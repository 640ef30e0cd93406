import { useNavigate } from "react-router";
import { Field, FormDialog } from "../../ui/Form";
import { copyScenario, type Stored } from "./queries";
import type { Draft } from "./useDraft";

interface CopyDialogProps {
  stored: Stored;
  draft: Draft;
  onClose: () => void;
}

/** Duplicates the scenario. Unsaved changes move to the new one. */
export function CopyDialog({ stored, draft, onClose }: CopyDialogProps) {
  const navigate = useNavigate();
  const { unsaved, document } = draft;
  const name =
    document.name === stored.name ? `${stored.name.slice(0, 190)} (copy)` : document.name;
  return (
    <FormDialog
      title={unsaved ? "Save as a new scenario" : "Duplicate this scenario"}
      submit="Create"
      action={(field) => copyScenario(stored, field("name"), unsaved ? document : undefined)}
      onClose={onClose}
      onDone={({ id }) => {
        draft.abandon();
        navigate(`/scenarios/${id}`);
      }}
    >
      <p className="muted">
        {unsaved
          ? `Your changes go to the new scenario, and “${stored.name}” stays as it was saved.`
          : "The copy has a schedule of its own. It shares this site, these materials and this climate, so that a correction can reach both."}
      </p>
      <Field name="name" label="Name" required defaultValue={name} />
    </FormDialog>
  );
}
