import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { api, unwrap } from "../../api/client";
import type { Paging } from "../../ui/Pager";
import { useInProject } from "../session/session";

/** Last changed first. */
export function useScenarios(paging: Paging) {
  const query = { ...paging, ...useInProject() };
  return useQuery({
    queryKey: ["scenarios", "list", query],
    queryFn: () => unwrap(api.GET("/api/v1/scenarios", { params: { query } })),
  });
}

/** In its own units. */
export function useScenario(id: string) {
  return useQuery({
    queryKey: ["scenarios", id],
    queryFn: () => unwrap(api.GET("/api/v1/scenarios/{id}", { params: { path: { id } } })),
  });
}

export function useDeleteScenario(id: string) {
  const cache = useQueryClient();
  return useMutation({
    mutationFn: () => unwrap(api.DELETE("/api/v1/scenarios/{id}", { params: { path: { id } } })),
    onSuccess: () => {
      cache.removeQueries({ queryKey: ["scenarios", id] });
      return cache.invalidateQueries({ queryKey: ["scenarios", "list"] });
    },
  });
}
