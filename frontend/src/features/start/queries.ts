import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import type { Scenario } from "../inputs/names";
import { convertScenario } from "../inputs/queries";
import { useStartForecast } from "../runs/queries";
import { useInProject } from "../session/session";
import type { Units } from "../units/units";

export function useExamples() {
  return useQuery({
    queryKey: ["examples"],
    queryFn: () => unwrap(api.GET("/api/v1/examples")),
    staleTime: Number.POSITIVE_INFINITY,
  });
}

export function useOpenExample() {
  const query = useInProject();
  return useNewScenario("", (key: string) =>
    unwrap(api.POST("/api/v1/examples/{key}", { params: { path: { key }, query } })),
  );
}

export interface Upload {
  /** One file, or a deck with its continuations. */
  files: File[];
  deckUnits?: string;
}

export function useImport() {
  const query = useInProject();
  return useNewScenario("/results", async ({ files: [file, ...continues], deckUnits }: Upload) => {
    const form = await asForm({ file, continues, deck_units: deckUnits });
    return unwrap(api.POST("/api/v1/imports", { params: { query }, ...form }));
  });
}

/** Stores a scenario from the guided set-up, in the units that it was last shown in. */
export function useCreate(units: Units, onStored: () => void) {
  const query = useInProject();
  return useNewScenario("", async (scenario: Scenario) => {
    const body = await convertScenario(scenario, units);
    const { id } = await unwrap(api.POST("/api/v1/scenarios", { params: { query }, body }));
    onStored();
    return { scenario_id: id };
  });
}

/** Makes a scenario, starts its first forecast, and goes to one of its sections. */
function useNewScenario<Source>(
  section: string,
  create: (source: Source) => Promise<{ scenario_id: string; notes?: string[] }>,
) {
  const start = useStartForecast();
  const navigate = useNavigate();
  return useMutation({
    mutationFn: create,
    onSuccess: async ({ scenario_id, notes }) => {
      // The scenario is saved even if this fails, and its own page offers to run it.
      await start.mutateAsync(scenario_id).catch(() => undefined);
      await navigate(`/scenarios/${scenario_id}${section}`, { state: { notes } });
    },
  });
}
