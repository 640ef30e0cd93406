import { Dices, Download, MapPinned, RefreshCw } from "lucide-react";
import type { Schemas } from "../../api/client";
import { useDownload } from "../../api/useDownload";
import { Button, LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { formatDate } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { PrintButton } from "../../ui/PrintButton";
import { Empty, Failure, Loaded } from "../../ui/States";
import { Warnings } from "../help/Warnings";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { SheetFigures } from "../sheet/SheetFigures";
import { SheetTable } from "../sheet/SheetTable";
import { Answer, Points } from "../sheet/SheetView";
import { UnitsSwitch, useChosenUnits } from "../units/units";
import { type Site, today, useDistrict, useRunAll } from "./queries";
import { SiteTable } from "./SiteTable";

export function SitesPage() {
  const query = useDistrict(useChosenUnits());
  const download = useDownload();
  const district = query.data;
  const address = `/api/v1/district/workbook.xlsx?units=${district?.units}&today=${today()}`;
  return (
    <Page
      title="Sites"
      lead={`Every site in your projects, by its adopted plan, on ${formatDate(today())}.`}
      actions={
        district?.sites.some((site) => !site.is_example) && (
          <>
            <UnitsSwitch units={district.units} />
            <Button
              icon={Download}
              busy={download.isPending}
              onClick={() => download.mutate({ address })}
            >
              Download workbook
            </Button>
            <PrintButton />
          </>
        )
      }
    >
      {download.error && <Failure title="The file could not be made" error={download.error} />}
      <Loaded query={query}>{(district) => <District {...district} />}</Loaded>
    </Page>
  );
}

function District({ sites, sheet }: Schemas["District"]) {
  const { canEdit } = useRole();
  const examples = sites.filter((site) => site.is_example);
  const real = sites.filter((site) => !site.is_example);
  const none = (
    <Card>
      <Empty
        icon={MapPinned}
        title="The district has no sites yet"
        action={canEdit && <LinkButton to="/">Start a scenario</LinkButton>}
      >
        A site appears here once it has a scenario. Examples do not count.
      </Empty>
    </Card>
  );
  return (
    <div className="district stack">
      {real.length === 0 ? none : <Answer verdict={sheet.verdict} facts={sheet.facts} />}
      <Upkeep sites={sites} />
      {real.length > 0 && (
        <Card flush>
          <SiteTable label="Sites" sites={real} />
        </Card>
      )}
      <Warnings texts={sheet.warnings} />
      <SheetFigures figures={sheet.figures} />
      {sheet.tables.slice(1).map((table) => (
        <Card flush key={table.title}>
          <SheetTable table={table} />
        </Card>
      ))}
      {examples.length > 0 && (
        <div className="screen-only">
          <Card flush title="Examples, which do not count">
            <SiteTable label="Examples" sites={examples} />
          </Card>
        </div>
      )}
      {real.length > 0 && (
        <Card title="How this is counted">
          <div className="sheet-notes muted">
            <Points texts={sheet.notes} />
          </div>
        </Card>
      )}
    </div>
  );
}

/** Offers the runs that the adopted plans lack. */
function Upkeep({ sites }: { sites: Site[] }) {
  const { projects } = useSession();
  const forecasts = useRunAll("forecast");
  const ranges = useRunAll("ensemble");
  const ours = sites.filter(
    (site) => projects.find(({ id }) => id === site.project_id)?.role !== "viewer",
  );
  const stale = ours.filter((site) => site.needs === "forecast");
  const bare = ours.filter((site) => site.needs === "ensemble");
  const failures = [...(forecasts.data ?? []), ...(ranges.data ?? [])];
  const error = forecasts.error ?? ranges.error;
  return (
    <>
      {stale.length + bare.length > 0 && (
        <div className="row screen-only">
          {stale.length > 0 && (
            <Button
              icon={RefreshCw}
              busy={forecasts.isPending}
              onClick={() => forecasts.mutate(stale)}
            >
              Update {stale.length === 1 ? "1 forecast" : `${stale.length} forecasts`}
            </Button>
          )}
          {bare.length > 0 && (
            <Button icon={Dices} busy={ranges.isPending} onClick={() => ranges.mutate(bare)}>
              Find the range for {bare.length === 1 ? "1 site" : `${bare.length} sites`}
            </Button>
          )}
          {ranges.isPending && (
            <p className="muted small" role="status">
              Each plan is being forecast many times over. This goes on if you leave the page.
            </p>
          )}
        </div>
      )}
      {error && <Failure title="Not all were started" error={error} />}
      {failures.length > 0 && (
        <Notice tone="danger" title="These runs failed">
          <Points texts={failures} />
        </Notice>
      )}
    </>
  );
}
