import { MapPinned } from "lucide-react";
import type { ReactNode } from "react";
import type { Schemas } from "../../api/client";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { LinkButton } from "../../ui/Button";
import { capitalised, formatDate } from "../../ui/format";
import { Badge } from "../../ui/Notice";
import { Empty } from "../../ui/States";
import { Table } from "../../ui/Table";
import { useRole } from "../session/role";
import type { Site } from "./queries";
import "./LifeTable.css";

type Outlook = Schemas["ScenarioOutlook"];

interface LifeTableProps {
  sites: Site[];
  naming: (scenario: Outlook) => ReactNode;
}

/** A longer life runs off the end, so that it does not shrink the others to nothing. */
const LONGEST_BAR_DAYS = 60 * DAYS_PER_YEAR;

/** A bar chart of service lives, which is also a table. */
export function LifeTable({ sites, naming }: LifeTableProps) {
  const { canEdit } = useRole();
  if (sites.length === 0) {
    return (
      <Empty
        icon={MapPinned}
        title="No sites yet"
        action={canEdit && <LinkButton to="/">Start a scenario</LinkButton>}
      >
        A site appears here once it has a scenario.
      </Empty>
    );
  }
  const lives = sites.flatMap((site) => site.scenarios.map(daysOf));
  const scale = Math.min(Math.max(...lives, 1), LONGEST_BAR_DAYS);
  return (
    <div className="life-table">
      <Table label="Service lives">
        <thead>
          <tr>
            <th scope="col">Scenario</th>
            <th scope="col" colSpan={2}>
              Service life
            </th>
          </tr>
        </thead>
        {sites.map((site) => (
          <tbody key={site.id}>
            <tr>
              <th scope="rowgroup" colSpan={3}>
                <strong>{site.name}</strong>{" "}
                {site.is_example && <Badge tone="neutral">Example</Badge>}
              </th>
            </tr>
            {site.scenarios.map((scenario) => (
              <tr key={scenario.id}>
                <td>
                  <div className="row">
                    {naming(scenario)}
                    {scenario.is_adopted && <Badge tone="info">Adopted</Badge>}
                    {scenario.forecast?.out_of_date && <Badge tone="warning">Out of date</Badge>}
                  </div>
                </td>
                <LifeCells scenario={scenario} scale={scale} />
              </tr>
            ))}
          </tbody>
        ))}
      </Table>
    </div>
  );
}

function daysOf({ forecast }: Outlook): number {
  const summary = forecast?.summary;
  return summary?.has_dike ? (summary.full_at ?? summary.horizon) : 0;
}

function LifeCells({ scenario, scale }: { scenario: Outlook; scale: number }) {
  const summary = scenario.forecast?.summary;
  const days = daysOf(scenario);
  if (!summary?.has_dike) {
    return (
      <td className="muted" colSpan={2}>
        {summary ? "No dike" : "Not forecast yet"}
      </td>
    );
  }
  return (
    <>
      <td className="life-words">
        <strong>{capitalised(scenario.forecast?.service_life ?? "")}</strong>
        {summary.start_date && <p className="muted small">from {formatDate(summary.start_date)}</p>}
      </td>
      <td className="life-plot">
        <div
          className="life-bar"
          data-open={summary.full_at == null || days > scale}
          style={{ width: `${100 * Math.min(days / scale, 1)}%` }}
        />
      </td>
    </>
  );
}
