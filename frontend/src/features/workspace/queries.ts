import { useMutation, useQueryClient } from "@tanstack/react-query";
import { ApiError, api, type Schemas, unwrap } from "../../api/client";
import type { Scenario } from "../inputs/names";
import type { Units } from "../units/units";
import type { Version } from "./useDraft";

export type Stored = Schemas["StoredScenario"];

export function isStale(error: Error | null): boolean {
  return error instanceof ApiError && error.status === 412;
}

interface Saving {
  document: Scenario;
  version: number;
  /** Copy the shared records that changed, rather than change them for all. */
  detach: boolean;
}

export function useSave(id: string, onSaved: (sent: Scenario, version: Version) => void) {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: ({ document, version, detach }: Saving) =>
      unwrap(
        api.PUT("/api/v1/scenarios/{id}", {
          params: { path: { id }, query: { detach }, header: { "If-Match": `"${version}"` } },
          body: document,
        }),
      ),
    onSuccess: async (stored, { document }) => {
      await cache.cancelQueries({ queryKey: ["scenarios", id] });
      cache.setQueryData(["scenarios", id], stored);
      onSaved(document, stored);
    },
    // Shared records and the runs' freshness change too; after a refusal, this fetches the rival.
    onSettled: () => {
      cache.invalidateQueries({ queryKey: ["scenarios"] });
      cache.invalidateQueries({ queryKey: ["runs"] });
    },
  });
}

/** A new scenario beside `source`. With `document`, that is what it holds, and it shares nothing. */
export function copyScenario(
  { id, project_id: project }: Stored,
  name: string,
  document?: Scenario,
) {
  return unwrap(
    document
      ? api.POST("/api/v1/scenarios", {
          params: { query: { project } },
          body: { ...document, name },
        })
      : api.POST("/api/v1/scenarios/{id}/duplicate", {
          params: { path: { id } },
          body: { name, share: ["site", "materials", "climate"] },
        }),
  );
}

/** Asks for the file first, since a link alone could not say why a scenario fits in no deck. */
export function useDownload(id: string, units: Units) {
  return useMutation({
    mutationFn: async (format: "toml" | "json" | "deck") => {
      const params = { path: { id }, query: { format, units } };
      const request = api.GET("/api/v1/scenarios/{id}/file", { params, parseAs: "text" });
      await unwrap(request);
      const href = (await request).response.url;
      Object.assign(document.createElement("a"), { href, download: "" }).click();
    },
  });
}
