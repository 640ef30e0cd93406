import { queryOptions, useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { ApiError, api, type Schemas, unwrap } from "../../api/client";
import type { Scenario } from "../inputs/names";
import type { Units } from "../units/units";

export type Preview = Schemas["Preview"];

const MOST_TRIES = 30;
const WAIT_SECONDS = 20;

function previewOf(scenario: Scenario, units: Units) {
  return queryOptions({
    queryKey: ["preview", scenario, units],
    queryFn: () =>
      unwrap(
        api.POST("/api/v1/preview", {
          params: { query: { units, figures: "elevation", gains: false, rows: false } },
          body: scenario,
        }),
      ),
    // 503 means that the solver is still starting.
    retry: (tries, error) =>
      error instanceof ApiError && error.status === 503 && tries < MOST_TRIES,
    retryDelay: 500,
    staleTime: Number.POSITIVE_INFINITY,
    structuralSharing: false,
    gcTime: 10_000,
  });
}

/** Until there are changes this is the live preview's own answer, so it costs nothing. */
export function useSavedPreview(saved: Scenario, units: Units): Preview | undefined {
  return useQuery(previewOf(saved, units)).data;
}

/** A forecast that follows `scenario`, and is not stored. While it is faulty, the last one stays. */
export function usePreview(scenario: Scenario, units: Units) {
  const [asked, setAsked] = useState(scenario);
  const [last, setLast] = useState<Preview>();
  const query = useQuery(previewOf(asked, units));
  if (query.data && query.data !== last) setLast(query.data);
  // One request at a time: a drag skips the positions that it passes during each.
  else if (asked !== scenario && !query.isFetching) setAsked(scenario);
  return {
    preview: last,
    /** `preview` is of the scenario as it stands. */
    isCurrent: asked === scenario && query.data === last,
    error: query.error,
    updating: query.isFetching,
    preparing: query.isFetching && query.failureCount > 0,
    retry: query.refetch,
  };
}

interface LargestLift {
  size: { thickness: number; channel_volume: number | null } | null;
  limit?: string | null;
}

/** Runs the search on a scenario that need not be saved, and waits for its answer. */
export function useLargestLift(project: string) {
  return useMutation({
    mutationFn: async (input: Record<string, unknown>) => {
      const body = { kind: "largest_lift", input };
      let run = await unwrap(api.POST("/api/v1/runs", { params: { query: { project } }, body }));
      const path = { id: run.id };
      while (!run.finished_at) {
        const query = { wait: WAIT_SECONDS };
        run = await unwrap(api.GET("/api/v1/runs/{id}", { params: { path, query } }));
      }
      if (run.status !== "succeeded") throw new Error(run.error ?? "The search was cancelled.");
      const result = await unwrap(api.GET("/api/v1/runs/{id}/result", { params: { path } }));
      return result as unknown as LargestLift;
    },
  });
}
