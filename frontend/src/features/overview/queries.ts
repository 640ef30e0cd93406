import { useQuery } from "@tanstack/react-query";
import { allPages, api, type Schemas, unwrap } from "../../api/client";
import { useChange } from "../../api/useChange";
import { isActive } from "../runs/queries";
import { urgency } from "./life";

export type Site = Schemas["SiteOutlook"];

/** The sites of one project, or of all. Sites, and each one's plans, come shortest life first. */
export function useSites(project?: string) {
  return useQuery({
    queryKey: ["overview", project],
    queryFn: async () => {
      const records = await allPages((paging) =>
        api.GET("/api/v1/overview", { params: { query: { ...paging, project } } }),
      );
      const sites = byName(records);
      for (const site of sites) site.scenarios.sort((a, b) => urgency(a) - urgency(b));
      const shortest = (site: Site) => Math.min(...site.scenarios.map(urgency));
      return sites.sort((a, b) => shortest(a) - shortest(b));
    },
  });
}

/** A plan that raises the dikes has a site record of its own, but it is still the same place. */
function byName(records: Site[]): Site[] {
  const places = new Map<string, Site>();
  for (const site of records) {
    const key = `${site.project_id}/${site.name}`;
    const scenarios = [...(places.get(key)?.scenarios ?? []), ...site.scenarios];
    places.set(key, { ...site, scenarios });
  }
  return [...places.values()];
}

const WAIT_SECONDS = 20;

/** Forecasts the scenarios, and ends when all have. */
export function useForecastAll() {
  return useChange(async (scenarios: { id: string; name: string }[]) => {
    const started = [];
    for (const { id, name } of scenarios) {
      const request = api.POST("/api/v1/scenarios/{id}/runs", { params: { path: { id } } });
      started.push({ name, run: await unwrap(request) });
    }
    const failures = [];
    for (let { name, run } of started) {
      const params = { path: { id: run.id }, query: { wait: WAIT_SECONDS } };
      while (isActive(run)) run = await unwrap(api.GET("/api/v1/runs/{id}", { params }));
      if (run.error) failures.push(`${name}: ${run.error}`);
    }
    return failures;
  });
}
