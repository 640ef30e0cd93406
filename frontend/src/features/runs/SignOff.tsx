import { ClipboardCheck, Stamp, Undo2 } from "lucide-react";
import { useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field, FormButton, FormDialog } from "../../ui/Form";
import { formatDay } from "../../ui/format";
import { Badge, Notice, type Tone } from "../../ui/Notice";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import type { Units } from "../units/units";
import type { Run } from "./queries";
import { ReadReport } from "./ReportDialog";
import { ReportParts, usePartChoice } from "./ReportParts";
import { isNameless, reportAddress, typedRunBy } from "./reportAddress";

type Signed = Schemas["SignOff"];

const STATES: Record<Signed["state"], { label: string; tone: Tone }> = {
  checked: { label: "Checked", tone: "info" },
  approved: { label: "Approved", tone: "good" },
  withdrawn: { label: "Withdrawn", tone: "warning" },
};

/** Whether a run is imported, checked or approved. It shows nothing for any other. */
export function StandingBadge({ run }: { run: Run }) {
  if (run.imported) return <Badge tone="warning">Imported</Badge>;
  const state = run.sign_off && STATES[run.sign_off.state];
  return state && <Badge tone={state.tone}>{state.label}</Badge>;
}

/** "Checked by A on 1 May 2031. Approved by B on …" */
export function signatures({ checked, approved, withdrawn, reason }: Signed): string {
  const said = (deed: string, by: Schemas["Signature"] | null) =>
    by ? `${deed} by ${by.name}${by.account ? "" : " (typed)"} on ${formatDay(by.at)}` : [];
  const deeds = [
    said("Checked", checked),
    said("Approved", approved),
    said("Withdrawn", withdrawn),
  ];
  return `${deeds.flat().join(". ")}${reason ? `: “${reason}”` : "."}`;
}

interface SignOffProps {
  run: Run;
  units: Units;
}

/** Who has signed a run that was made here, and the next step that the reader may take. */
export function SignOff({ run, units }: SignOffProps) {
  const { laptop, user } = useSession();
  const { canEdit, canManage } = useRole(run.project_id);
  const [checking, setChecking] = useState(false);
  const signed = run.sign_off?.state === "withdrawn" ? undefined : run.sign_off;
  const isOwnRun = !laptop && run.created_by === user.name;
  const isOwnCheck = !signed?.approved && signed?.checked.account === user.name;
  return (
    <section className="row" aria-label="Check and approval">
      <p className="small">
        {run.sign_off?.state !== "checked" && <StandingBadge run={run} />}{" "}
        {run.sign_off ? (
          signatures(run.sign_off)
        ) : (
          <span className="muted">
            Not checked.{isOwnRun && " You ran it, so a colleague must check it."}
          </span>
        )}
      </p>
      <div className="row screen-only">
        {!signed && canEdit && !isOwnRun && (
          <Button variant="quiet" icon={ClipboardCheck} onClick={() => setChecking(true)}>
            Check…
          </Button>
        )}
        {signed && !signed.approved && canManage && (
          <Approve run={run} units={units} signed={signed} />
        )}
        {signed && (canManage || (canEdit && isOwnCheck)) && <Withdraw run={run} signed={signed} />}
      </div>
      {checking && <CheckDialog run={run} units={units} onClose={() => setChecking(false)} />}
    </section>
  );
}

function CheckDialog({ run, units, onClose }: SignOffProps & { onClose: () => void }) {
  const choice = usePartChoice(run, { toSign: true });
  const { names, runs, query } = choice;
  async function check(field: (name: string) => string) {
    if (choice.isWaiting) throw new Error("A part is still running. Read it, then check the run.");
    const typed = { name: field("name") || null, run_by: field("run_by") || null };
    const body = { ...typed, ...(query.data && { parts: names, runs }) };
    return unwrap(api.POST("/api/v1/runs/{id}/check", { ...at(run), body }));
  }
  return (
    <FormDialog title="Check this run" submit="Mark as checked" action={check} onClose={onClose}>
      <p className="muted">
        Your name goes on the report as it stands now. Later runs will not change it.
      </p>
      <OutOfDate run={run} />
      <ReportParts run={run} choice={choice} />
      <div className="row">
        <ReadReport address={reportAddress(run, "report.html", units, { parts: names })}>
          Read the report
        </ReadReport>
      </div>
      {isNameless(run) && (
        <Field name="run_by" label="Run by" required maxLength={200} defaultValue={typedRunBy()} />
      )}
      <TypedName label="Checked by" />
    </FormDialog>
  );
}

function Approve({ run, units, signed }: SignOffProps & { signed: Signed }) {
  function approve(field: (name: string) => string) {
    const body = { name: field("name") || null, sign_off_id: signed.id };
    return unwrap(api.POST("/api/v1/runs/{id}/approve", { ...at(run), body }));
  }
  return (
    <FormButton
      button={{ icon: Stamp, children: "Approve…" }}
      title="Approve this run"
      submit="Approve"
      action={approve}
    >
      <p className="muted">
        You approve the report that {signed.checked.name} checked. Its runs and their inputs are
        then kept for good.
      </p>
      <OutOfDate run={run} />
      <div className="row">
        <ReadReport address={reportAddress(run, "report.html", units)}>Read the report</ReadReport>
      </div>
      <TypedName label="Approved by" />
    </FormButton>
  );
}

function Withdraw({ run, signed }: { run: Run; signed: Signed }) {
  function withdraw(field: (name: string) => string) {
    const body = { name: field("name") || null, reason: field("reason") };
    return unwrap(api.POST("/api/v1/runs/{id}/withdraw", { ...at(run), body }));
  }
  const what = signed.approved ? "approval" : "check";
  return (
    <FormButton
      button={{ variant: "quiet", icon: Undo2, children: `Withdraw ${what}…` }}
      title={`Withdraw this ${what}`}
      submit="Withdraw"
      danger
      action={withdraw}
    >
      <p className="muted">
        The report will say that it no longer stands, and why. The run can be checked again.
      </p>
      <Field name="reason" label="Reason" required maxLength={500} pattern=".*\S.*" />
      <TypedName label="Withdrawn by" />
    </FormButton>
  );
}

function TypedName({ label }: { label: string }) {
  const help = "There are no accounts here, so the report says that names were typed.";
  return (
    useSession().laptop && <Field name="name" label={label} required maxLength={200} help={help} />
  );
}

function OutOfDate({ run }: { run: Run }) {
  return (
    run.out_of_date && (
      <Notice tone="warning">This result is out of date. You would sign it as it was run.</Notice>
    )
  );
}

function at({ id }: Run) {
  return { params: { path: { id } } };
}
