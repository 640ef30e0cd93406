import { useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";

export type Kind = Schemas["RunKind"];

/** The one kind with pages of its own. */
export const FORECAST = "forecast";

/** What the server can run. A new kind needs no change to the pages. */
export function useKinds() {
  return useQuery({
    queryKey: ["run-kinds"],
    queryFn: () => unwrap(api.GET("/api/v1/run-kinds")),
    staleTime: "static",
  });
}

export function isStudy(kind: Kind): boolean {
  return kind.takes_scenario && kind.name !== FORECAST;
}

/** A study is one too, if it can do without its scenario. */
export function isAnalysis(kind: Kind): boolean {
  return kind.takes_scenario ? kind.fills_from_scenario : kind.group === "analysis";
}

export function runAddress({ id, kind, scenario_id }: Schemas["Run"]): string {
  if (!scenario_id) return `/analyses/${kind}/${id}`;
  return `/scenarios/${scenario_id}/${kind === FORECAST ? "runs" : `studies/${kind}`}/${id}`;
}
