import { Download, Link2 } from "lucide-react";
import { useDownload } from "../../api/useDownload";
import { Button } from "../../ui/Button";
import { CopyButton } from "../../ui/CopyButton";
import { Failure } from "../../ui/States";
import { useSession } from "../session/session";
import type { Units } from "../units/units";
import { useRun } from "./queries";
import { reportAddress } from "./reportAddress";

/** A link to a run. Nobody else can reach a laptop, so there it offers the report. */
export function ShareButton({ id, link, units }: { id: string; link: string; units: Units }) {
  const { laptop } = useSession();
  const run = useRun(id).data;
  const download = useDownload();
  if (!laptop) return <CopyButton icon={Link2} label="Copy link" text={link} />;
  if (run?.status !== "succeeded") return null;
  const address = reportAddress(run, "report.html", units, { save: true });
  return (
    <>
      <Button
        icon={Download}
        title="A link would open only on this computer. The report opens anywhere."
        busy={download.isPending}
        onClick={() => download.mutate({ address })}
      >
        Save a report to send
      </Button>
      {download.error && <Failure title="The file could not be made" error={download.error} />}
    </>
  );
}
