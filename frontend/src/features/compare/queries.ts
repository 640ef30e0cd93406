import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { allPages, api, type Schemas, unwrap } from "../../api/client";
import { choiceAddress } from "./choice";

/** Compares the scenarios as they stand now, and goes to the comparison. */
export function useCompare(scenario_ids: string[]) {
  const navigate = useNavigate();
  return useMutation({
    mutationFn: (baseline: number | null) =>
      unwrap(api.POST("/api/v1/comparisons", { body: { scenario_ids, options: { baseline } } })),
    onSuccess: (run) => navigate(choiceAddress(scenario_ids, run.id)),
  });
}

export type Site = Schemas["SiteOutlook"];

/** Every site with all its plans, by name. Examples come last. */
export function useSites() {
  return useQuery({
    queryKey: ["overview"],
    queryFn: async () => {
      const records = await allPages((paging) =>
        api.GET("/api/v1/overview", { params: { query: paging } }),
      );
      // A plan that raises the dikes has a site record of its own, but it is still the same place.
      const places = new Map<string, Site>();
      for (const record of records) {
        const place = places.get(record.district_site_id) ?? { ...record, scenarios: [] };
        place.scenarios.push(...record.scenarios);
        places.set(record.district_site_id, place);
      }
      return [...places.values()].sort((a, b) => Number(a.is_example) - Number(b.is_example));
    },
  });
}
