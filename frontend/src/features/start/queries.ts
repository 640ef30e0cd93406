import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, type Schemas, unwrap } from "../../api/client";
import { useStartForecast } from "../runs/queries";
import { useInProject } from "../session/session";

export function useExamples() {
  return useQuery({
    queryKey: ["examples"],
    queryFn: () => unwrap(api.GET("/api/v1/examples")),
    staleTime: Number.POSITIVE_INFINITY,
  });
}

export function useOpenExample() {
  const query = useInProject();
  return useNewScenario((key: string) =>
    unwrap(api.POST("/api/v1/examples/{key}", { params: { path: { key }, query } })),
  );
}

export function useImport() {
  const query = useInProject();
  return useNewScenario(async ([file, another]: File[]) => {
    if (!file || another) throw new Error("Open one file at a time.");
    // A folder, or a file that another program has locked, would look like a network fault.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error("This cannot be read. Choose a file that no other program has locked.");
      });
    const form = new FormData();
    form.set("file", file);
    return unwrap(
      api.POST("/api/v1/imports", {
        params: { query },
        body: { file: file.name },
        bodySerializer: () => form,
      }),
    );
  });
}

/** Makes a scenario, starts its first forecast, and goes to it. */
function useNewScenario<Source>(create: (source: Source) => Promise<Schemas["NewScenario"]>) {
  const start = useStartForecast();
  const navigate = useNavigate();
  return useMutation({
    mutationFn: create,
    onSuccess: async ({ scenario_id }) => {
      // The scenario is saved even if this fails, and its own page offers to run it.
      await start.mutateAsync(scenario_id).catch(() => undefined);
      await navigate(`/scenarios/${scenario_id}`);
    },
  });
}
