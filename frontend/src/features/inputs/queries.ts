import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ApiError, api, type Schemas, unwrap } from "../../api/client";
import { useSettled } from "../../ui/useSettled";
import type { Units } from "../units/units";
import { isFoundation } from "./estimates";
import type { Scenario } from "./names";

export function convertScenario(body: Scenario, units?: Units) {
  return unwrap(api.POST("/api/v1/scenarios/convert", { params: { query: { units } }, body }));
}

type Checked = { of: Scenario; plain: Scenario; problems: Schemas["Problem"][] };

/** What the server makes of a scenario as typed. It is asked at each pause in the typing. */
export function useChecked(scenario: Scenario, changed: boolean): Omit<Checked, "of"> {
  const settled = useSettled(scenario);
  const { data } = useQuery({
    queryKey: ["checked", settled],
    queryFn: async (): Promise<Checked> => {
      try {
        return { of: settled, plain: await convertScenario(settled), problems: [] };
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 422)) throw error;
        return { of: settled, plain: settled, problems: error.problems };
      }
    },
    enabled: changed,
    placeholderData: keepPreviousData,
    structuralSharing: false,
    gcTime: 0,
  });
  return {
    plain: data?.of === scenario ? data.plain : scenario,
    problems: (changed && data?.problems) || [],
  };
}

/** A material's two curves, drawn from the laws that a forecast uses. */
export function useCurves(scenario: Scenario, index: number, units: Units) {
  const body = {
    units: scenario.units,
    material: useSettled(scenario.materials[index], 100) ?? {},
    is_foundation: isFoundation(scenario, index),
    unit_weight_of_water: scenario.site.unit_weight_of_water,
  };
  return useQuery({
    queryKey: ["curves", body, units],
    queryFn: () =>
      unwrap(api.POST("/api/v1/scenarios/curves", { params: { query: { units } }, body })),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}

export function useLibrary(units: Units) {
  return useQuery({
    queryKey: ["library", units],
    queryFn: () => unwrap(api.GET("/api/v1/library", { params: { query: { units } } })),
    staleTime: Number.POSITIVE_INFINITY,
  });
}
