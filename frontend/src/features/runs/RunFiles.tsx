import { Download, Ellipsis, LoaderCircle } from "lucide-react";
import type { MouseEvent } from "react";
import { Link } from "react-router";
import { BASE } from "../../api/base";
import type { useDownload } from "../../api/useDownload";
import { LinkButton } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { PrintButton } from "../../ui/PrintButton";
import type { Units } from "../units/units";
import type { Run } from "./queries";
import "./RunFiles.css";

interface RunFilesProps {
  run: Run;
  units: Units;
  download: ReturnType<typeof useDownload>;
}

/** The ways to keep a result. */
export function RunFiles({ run, units, download }: RunFilesProps) {
  function file(route: string) {
    const address = `/api/v1/runs/${run.id}/${route}?units=${units}`;
    return {
      to: route === "report.html" ? `${address}&save=true` : address,
      download: true,
      onClick(event: MouseEvent<HTMLAnchorElement>) {
        event.preventDefault();
        const { pathname, search } = event.currentTarget;
        download.mutate({
          address: pathname.slice(BASE.length) + search,
          name: `${run.kind}-input.json`,
        });
      },
    };
  }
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
          <LinkButton variant="quiet" icon={Download} {...file("report.html")}>
            <Named file="report" />
          </LinkButton>
          <LinkButton variant="quiet" icon={Download} {...file("workbook.xlsx")}>
            <Named file="workbook" />
          </LinkButton>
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
            {run.downloads.includes("surface.tif") && (
              <>
                <Link {...file("surface.tif")}>Last surface (GeoTIFF)</Link>
                <Link {...file("surface.xml")}>Last surface (LandXML)</Link>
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
function Named({ file }: { file: string }) {
  return (
    <span className="run-file">
      <span>Download </span>
      {file}
    </span>
  );
}
