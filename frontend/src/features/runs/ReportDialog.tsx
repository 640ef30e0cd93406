import { Download, ExternalLink } from "lucide-react";
import { useState } from "react";
import { useDownload } from "../../api/useDownload";
import { Button, LinkButton } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Field } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import type { Units } from "../units/units";
import type { Run } from "./queries";
import { ReportParts, usePartChoice } from "./ReportParts";
import { isNameless, rememberRunBy, reportAddress, typedRunBy } from "./reportAddress";

interface ReportDialogProps {
  run: Run;
  units: Units;
  onClose: () => void;
}

/** One document for a plan, with the parts chosen. */
export function ReportDialog({ run, units, onClose }: ReportDialogProps) {
  const choice = usePartChoice(run);
  const download = useDownload();
  const [runBy, setRunBy] = useState(typedRunBy);
  const asked = { parts: choice.query.data && choice.names, runBy };
  const address = reportAddress(run, "report.html", units, { ...asked, save: true });
  return (
    <Dialog
      title="Choose the report's parts"
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Close</Button>
          <ReadReport address={reportAddress(run, "report.html", units, asked)}>Open</ReadReport>
          <Button
            variant="primary"
            icon={Download}
            busy={download.isPending}
            disabled={choice.isWaiting}
            onClick={() => download.mutate({ address })}
          >
            Download
          </Button>
        </>
      }
    >
      <div className="form stack">
        <p className="muted">The answer, inputs, method and warnings are always included.</p>
        <ReportParts run={run} choice={choice} />
        {isNameless(run) && !run.sign_off && (
          <Field
            name="run_by"
            label="Run by"
            help="Your name, for the title block. The report says that it was typed."
            maxLength={200}
            value={runBy}
            onChange={({ target }) => {
              setRunBy(target.value);
              rememberRunBy(target.value);
            }}
          />
        )}
        {choice.differsFromSigned && (
          <Notice tone="warning">
            These are not the parts that were {run.sign_off?.state}, so this report will carry no
            signatures.
          </Notice>
        )}
        {download.error && <Failure title="The file could not be made" error={download.error} />}
      </div>
    </Dialog>
  );
}

/** Shows the report in a new tab. */
export function ReadReport({ address, children }: { address: string; children: string }) {
  return (
    <LinkButton icon={ExternalLink} to={address} target="_blank">
      {children}
    </LinkButton>
  );
}
