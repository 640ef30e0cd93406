import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import type { Paging } from "../../ui/Pager";
import type { Units } from "../units/units";

export type Run = Schemas["Run"];

const POLL_MS = 300;
const LIST_POLL_MS = 1000;

export function isActive(run: Run): boolean {
  return run.status === "queued" || run.status === "running";
}

/** Follows the run until it ends. */
export function useRun(id: string) {
  return useQuery({
    queryKey: ["runs", id],
    queryFn: () => unwrap(api.GET("/api/v1/runs/{id}", { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data && isActive(state.data) ? POLL_MS : false),
  });
}

/** A scenario's runs, newest first. */
export function useRuns(id: string, query?: Paging) {
  return useQuery({
    queryKey: ["runs", "of", id, query],
    queryFn: () =>
      unwrap(api.GET("/api/v1/scenarios/{id}/runs", { params: { path: { id }, query } })),
    refetchInterval: ({ state }) => (state.data?.items.some(isActive) ? LIST_POLL_MS : false),
  });
}

export function useSheet(id: string, units: Units) {
  return useQuery({
    queryKey: ["sheets", id, units],
    queryFn: () =>
      unwrap(api.GET("/api/v1/runs/{id}/sheet", { params: { path: { id }, query: { units } } })),
    staleTime: Number.POSITIVE_INFINITY, // A result never changes.
    placeholderData: keepPreviousData,
  });
}

export function seriesAddress(id: string, units: Units): string {
  return `/api/v1/runs/${id}/series.csv?units=${units}`;
}

/** Queues a forecast of the scenario whose id it is given. */
export function useStartForecast() {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: (id: string) =>
      unwrap(api.POST("/api/v1/scenarios/{id}/runs", { params: { path: { id } } })),
    onSuccess: (run, id) => {
      cache.setQueryData(["runs", run.id], run);
      return cache.invalidateQueries({ queryKey: ["runs", "of", id] });
    },
  });
}

export function useCancelRun(id: string) {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: () => unwrap(api.POST("/api/v1/runs/{id}/cancel", { params: { path: { id } } })),
    onSettled: () => cache.invalidateQueries({ queryKey: ["runs"] }),
  });
}
