import type { Path } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { formatMoment } from "../../ui/format";
import { useSession } from "../session/session";
import { differences, merge } from "./merge";
import { useDescribePlace } from "./places";
import type { Stored } from "./queries";
import type { Draft } from "./useDraft";

const MOST_NAMED = 4;

function listed(paths: Path[], describe: (path: Path) => string): string {
  const names = paths.slice(0, MOST_NAMED).map(describe);
  const more = paths.length - names.length;
  return names.join("; ") + (more > 0 ? `; and ${more} more` : "");
}

interface OvertakenProps {
  stored: Stored;
  draft: Draft;
  onCopy: () => void;
}

/** Somebody has saved during the user's editing. No choice here loses either's work unasked. */
export function Overtaken({ stored, draft, onCopy }: OvertakenProps) {
  const [base, theirs] = [draft.base.document, stored.document];
  const { laptop, user } = useSession();
  const who = laptop || stored.updated_by === user.name ? "Another window" : stored.updated_by;
  const { merged, clashes } = merge(base, draft.document, theirs);
  const describePlace = useDescribePlace();
  const inTheirs = (path: Path) => describePlace(theirs, path);
  return (
    <>
      <div className="save-text" role="alert">
        <strong>
          {who} saved this scenario at {formatMoment(stored.updated_at)}, while you were editing
        </strong>
        <p>Changed there: {listed(differences(base, theirs), inTheirs)}.</p>
        {clashes.length > 0 && (
          <p>
            Changed in both: {listed(clashes, inTheirs)}. Combining keeps yours there; to keep both,
            save yours as a new scenario.
          </p>
        )}
      </div>
      <div className="row">
        <Button variant="quiet" onClick={() => draft.rebase(stored, theirs)}>
          Discard mine
        </Button>
        <Button onClick={onCopy}>Save mine as new</Button>
        {base.units === theirs.units && (
          <Button variant="primary" onClick={() => draft.rebase(stored, merged)}>
            Combine both
          </Button>
        )}
      </div>
    </>
  );
}
