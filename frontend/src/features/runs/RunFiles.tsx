import { Download, Ellipsis, ListChecks, LoaderCircle } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import type { useDownload } from "../../api/useDownload";
import { Button, LinkButton } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { PrintButton } from "../../ui/PrintButton";
import { SurfaceDownload } from "../surveys/SurfaceDownload";
import type { Units } from "../units/units";
import { FORECAST } from "./kinds";
import type { Run } from "./queries";
import { ReportDialog } from "./ReportDialog";
import { reportAddress } from "./reportAddress";
import "./RunFiles.css";

interface RunFilesProps {
  run: Run;
  units: Units;
  download: ReturnType<typeof useDownload>;
}

/** The ways to keep a result. */
export function RunFiles({ run, units, download }: RunFilesProps) {
  const [choosing, setChoosing] = useState(false);
  const file = (route: string) =>
    download.link(`/api/v1/runs/${run.id}/${route}?units=${units}`, `${run.kind}-input.json`);
  const report = reportAddress(run, "report.html", units, { save: true });
  const workbook = reportAddress(run, "workbook.xlsx", units);
  return (
    <>
      {download.isPending && (
        <span className="row muted" role="status">
          <LoaderCircle className="spin" /> Preparing…
        </span>
      )}
      {run.downloads.includes("listing.txt") ? (
        <LinkButton variant="primary" icon={Download} {...file("listing.txt")}>
          Download listing
        </LinkButton>
      ) : (
        <>
          <LinkButton variant="quiet" icon={Download} {...download.link(report)}>
            <Named file="report" />
          </LinkButton>
          {run.kind === FORECAST && (
            <Button variant="quiet" icon={ListChecks} onClick={() => setChoosing(true)}>
              <Named verb="Choose" file="parts…" />
            </Button>
          )}
          {choosing && <ReportDialog run={run} units={units} onClose={() => setChoosing(false)} />}
          <LinkButton variant="quiet" icon={Download} {...download.link(workbook)}>
            <Named file="workbook" />
          </LinkButton>
          {run.downloads.includes("surface.tif") && <SurfaceDownload id={run.id} units={units} />}
          <PrintButton />
          <Menu quiet icon={Ellipsis} label="More files">
            {run.downloads.includes("series.csv") && (
              <>
                <Link {...file("series.csv")}>Series (CSV)</Link>
                <Link {...file("series.psp")}>PSDDF plot file (.psp)</Link>
                {run.scenario_id && (
                  <Link to={`/scenarios/${run.scenario_id}/studies/listing`}>PCDDF listing…</Link>
                )}
              </>
            )}
            <Link {...file("input")}>Input of this run (JSON)</Link>
          </Menu>
        </>
      )}
    </>
  );
}

/** A narrow screen shows only the file's name, so that the buttons keep to one row. */
function Named({ verb = "Download", file }: { verb?: string; file: string }) {
  return (
    <span className="run-file">
      <span>{verb} </span>
      {file}
    </span>
  );
}
