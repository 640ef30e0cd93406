import { useMutation } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { choiceAddress } from "./choice";

/** Compares the scenarios as they stand now, and goes to the comparison. */
export function useCompare(scenario_ids: string[]) {
  const navigate = useNavigate();
  return useMutation({
    mutationFn: () =>
      unwrap(api.POST("/api/v1/comparisons", { body: { scenario_ids, options: {} } })),
    onSuccess: (run) => navigate(choiceAddress(scenario_ids, run.id)),
  });
}
