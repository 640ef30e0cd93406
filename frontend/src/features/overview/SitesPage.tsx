import { RefreshCw } from "lucide-react";
import { Link } from "react-router";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { formatDay } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { PrintButton } from "../../ui/PrintButton";
import { Failure, Loaded } from "../../ui/States";
import { choiceAddress } from "../compare/choice";
import { useSession } from "../session/session";
import { Answer } from "../sheet/SheetView";
import { isSoonFull, LifeTable, SOON_YEARS } from "./LifeTable";
import { lifeOf } from "./life";
import { type Site, useForecastAll, useSites } from "./queries";

export function SitesPage() {
  const { projects } = useSession();
  const query = useSites();
  const forecast = useForecastAll();
  const projectOf = (id: string) => projects.find((project) => project.id === id);
  const stale = (query.data ?? [])
    .filter((site) => projectOf(site.project_id)?.role !== "viewer")
    .flatMap((site) => site.scenarios)
    .filter((scenario) => !scenario.forecast || scenario.forecast.out_of_date);

  const aboutSite = ({ name, project_id, scenarios }: Site) => (
    <>
      {projects.length > 1 && <p className="muted small">{projectOf(project_id)?.name}</p>}
      {scenarios.length > 1 && (
        <p className="small screen-only">
          <Link to={choiceAddress(scenarios.map(({ id }) => id))}>
            Compare its plans<span className="visually-hidden">: {name}</span>
          </Link>
        </p>
      )}
    </>
  );

  return (
    <Page
      title="Sites"
      lead="Every site in your projects, shortest life first, by the latest forecast of each scenario."
      actions={
        <>
          {stale.length > 0 && (
            <Button
              icon={RefreshCw}
              busy={forecast.isPending}
              onClick={() => forecast.mutate(stale)}
            >
              Update {stale.length === 1 ? "1 forecast" : `${stale.length} forecasts`}
            </Button>
          )}
          <PrintButton />
        </>
      }
    >
      {forecast.error && <Failure title="Not all were updated" error={forecast.error} />}
      {!!forecast.data?.length && (
        <Notice tone="danger" title="These forecasts failed">
          {forecast.data.join("\n")}
        </Notice>
      )}
      <Loaded query={query}>
        {(sites) => (
          <div className="stack">
            {sites.length > 0 && <Answer {...outlook(sites)} />}
            <Card flush>
              <LifeTable sites={sites} aboutSite={aboutSite} />
            </Card>
            {sites.length > 0 && (
              <p className="muted small">
                Life is counted from today, {formatDay(new Date().toISOString())}, until the fill
                with its pond and freeboard first passes a crest. An arrow means that it lasts
                longer than the bar shows.
              </p>
            )}
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function outlook(sites: Site[]) {
  const lives = sites.map((site) => site.scenarios.map(lifeOf));
  const count = (test: (each: (typeof lives)[number]) => boolean) =>
    String(lives.filter(test).length);
  return {
    verdict: verdict(sites),
    facts: [
      { label: "Sites", value: String(sites.length), note: "" },
      {
        label: `Full within ${SOON_YEARS} years`,
        value: count((each) => each.some(isSoonFull)),
        note: "under at least one scenario",
      },
      {
        label: "Life unknown",
        value: count((each) => each.every(({ years }) => years === undefined)),
        note: "no dike, or no forecast that reaches today",
      },
    ],
  };
}

function verdict(sites: Site[]): string {
  const [first] = sites
    .flatMap((site) => site.scenarios.map((plan) => ({ site, plan, ...lifeOf(plan) })))
    .filter(({ years, atLeast }) => years !== undefined && !atLeast)
    .sort((a, b) => Number(a.years) - Number(b.years));
  if (!first) return "No forecast so far shows a site filling.";
  const state = first.years === 0 ? "is already full" : `fills first, with ${first.text} left`;
  const under = first.site.scenarios.length > 1 ? ` under “${first.plan.name}”` : "";
  return `${first.site.name} ${state}${under}.`;
}
