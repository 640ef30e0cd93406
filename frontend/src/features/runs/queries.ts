import {
  keepPreviousData,
  skipToken,
  useMutation,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import type { Paging } from "../../ui/Pager";
import { useInProject } from "../session/session";
import type { Units } from "../units/units";

export type Run = Schemas["Run"];
export type RunInput = Record<string, unknown> & { units: Units };

type Filter = Partial<Paging> & { kind?: string; units?: Units };

const POLL_MS = 300;
const LIST_POLL_MS = 1000;
const SO_FAR_POLL_MS = 10_000;

export function isActive(run: Run): boolean {
  return run.status === "queued" || run.status === "running";
}

/** Follows the run until it ends. */
export function useRun(id?: string) {
  return useQuery({
    queryKey: ["runs", id],
    queryFn: id
      ? () => unwrap(api.GET("/api/v1/runs/{id}", { params: { path: { id } } }))
      : skipToken,
    refetchInterval: ({ state }) => (state.data && isActive(state.data) ? POLL_MS : false),
  });
}

/** A scenario's runs, newest first. */
export function useRuns(id: string, query?: Filter) {
  return useQuery({
    queryKey: ["runs", "of", id, query],
    queryFn: () =>
      unwrap(api.GET("/api/v1/scenarios/{id}/runs", { params: { path: { id }, query } })),
    refetchInterval: ({ state }) => whileAnyActive(state.data),
    placeholderData: (shown, before) => (before?.queryKey[2] === id ? shown : undefined),
  });
}

/** The open project's runs, newest first. */
export function useProjectRuns(filter: Filter) {
  const query = { ...filter, ...useInProject() };
  return useQuery({
    queryKey: ["runs", "of", "project", query],
    queryFn: () => unwrap(api.GET("/api/v1/runs", { params: { query } })),
    refetchInterval: ({ state }) => whileAnyActive(state.data),
  });
}

function whileAnyActive(page?: Schemas["RunPage"]) {
  return page?.items.some(isActive) ? LIST_POLL_MS : false;
}

export function useRunInput(id?: string, units?: Units) {
  const read = (id: string) =>
    unwrap(api.GET("/api/v1/runs/{id}/input", { params: { path: { id }, query: { units } } }));
  return useQuery({
    queryKey: ["inputs", id, units],
    queryFn: id ? () => read(id) as Promise<RunInput> : skipToken,
    staleTime: "static",
  });
}

export function readResult<Result>(id: string, units?: Units) {
  const params = { path: { id }, query: { units } };
  return unwrap(api.GET("/api/v1/runs/{id}/result", { params })) as Promise<Result>;
}

export function useRunResult<Result>(id: string) {
  return useQuery({
    queryKey: ["results", id],
    queryFn: () => readResult<Result>(id),
    staleTime: "static",
  });
}

export function useSheet(id: string, units: Units) {
  return useQuery({
    queryKey: ["sheets", id, units],
    queryFn: () =>
      unwrap(api.GET("/api/v1/runs/{id}/sheet", { params: { path: { id }, query: { units } } })),
    staleTime: "static", // A result never changes.
    placeholderData: keepPreviousData,
  });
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

/** The sheet of a running search's best plan. It is read again when the verdict changes. */
export function useBestSoFar({ id, best_so_far }: Run, units: Units) {
  const params = { path: { id }, query: { units } };
  return useQuery({
    queryKey: ["best so far", id, units, best_so_far],
    queryFn: best_so_far
      ? () => unwrap(api.GET("/api/v1/runs/{id}/best-so-far", { params }))
      : skipToken,
    refetchInterval: SO_FAR_POLL_MS, // A plan can improve without another verdict.
    placeholderData: keepPreviousData,
  });
}

export function useStopRun(id: string) {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: () => unwrap(api.POST("/api/v1/runs/{id}/stop", { params: { path: { id } } })),
    onSettled: () => cache.invalidateQueries({ queryKey: ["runs"] }),
  });
}

export function useCancelRun(id: string) {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: () => unwrap(api.POST("/api/v1/runs/{id}/cancel", { params: { path: { id } } })),
    onSettled: () => cache.invalidateQueries({ queryKey: ["runs"] }),
  });
}
