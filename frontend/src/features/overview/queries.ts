import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { useChange } from "../../api/useChange";
import { isActive, type Run } from "../runs/queries";
import type { Units } from "../units/units";

export type Site = Schemas["DistrictSite"];

/** The reader's own date, which is not always the server's. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function useDistrict(units?: Units) {
  return useQuery({
    queryKey: ["district", units],
    queryFn: () =>
      unwrap(api.GET("/api/v1/district", { params: { query: { units, today: today() } } })),
    placeholderData: keepPreviousData,
  });
}

/** A scenario's site, and the plan that is adopted for it. */
export function useAdoption(id?: string) {
  return useQuery({
    queryKey: ["scenarios", id, "adoption"],
    queryFn: id
      ? () => unwrap(api.GET("/api/v1/scenarios/{id}/adoption", { params: { path: { id } } }))
      : skipToken,
  });
}

/** Gives the plan's forecast. A slow one is given before it has finished. */
export async function adopt(id: string, is_example?: boolean): Promise<Run> {
  const request = { params: { path: { id } }, body: { is_example } };
  const { adopted } = await unwrap(api.PUT("/api/v1/scenarios/{id}/adoption", request));
  return adopted?.forecast ?? waitFor(await start(id, "forecast"));
}

export function withdraw(id: string) {
  return unwrap(api.DELETE("/api/v1/scenarios/{id}/adoption", { params: { path: { id } } }));
}

function start(id: string, kind: string) {
  const request = { params: { path: { id } }, body: { kind, options: {} } };
  return unwrap(api.POST("/api/v1/scenarios/{id}/runs", request));
}

const WAIT_SECONDS = 20;

function waitFor({ id }: Run) {
  const params = { path: { id }, query: { wait: WAIT_SECONDS } };
  return unwrap(api.GET("/api/v1/runs/{id}", { params }));
}

/** Runs each site's adopted plan, and ends when all have. Gives the failures. */
export function useRunAll(kind: "forecast" | "ensemble") {
  return useChange(async (sites: Site[]) => {
    const started = [];
    for (const { name, adopted } of sites) {
      if (!adopted) continue;
      // The earlier run holds the plan as it was adopted.
      const id = kind === "forecast" && adopted.forecast?.id;
      const run = id
        ? unwrap(api.POST("/api/v1/runs/{id}/repeat", { params: { path: { id } } }))
        : start(adopted.scenario.id, kind);
      started.push({ name, run: await run });
    }
    const failures = [];
    for (let { name, run } of started) {
      while (isActive(run)) run = await waitFor(run);
      if (run.error) failures.push(`${name}: ${run.error}`);
    }
    return failures;
  });
}
