import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { ApiError, api, type Schemas, unwrap } from "../../api/client";
import { useOpenScenario } from "../scenarios/ScenarioPage";

export type Survey = Schemas["StoredSurvey"];
export type Step = Schemas["SurveyStep"];
export type Answers = Record<string, string>;

const ROUTE = "/api/v1/scenarios/{id}/surveys/{survey_id}";

/** The open scenario's, oldest first. */
export function useSurveys() {
  const id = useOpenScenario().scenario.links.site;
  return useQuery({
    queryKey: ["surveys", "of", id],
    queryFn: () => unwrap(api.GET("/api/v1/sites/{id}/surveys", { params: { path: { id } } })),
  });
}

/** What names a measurement. Each takes seconds, so it is kept until one of its versions changes. */
function useAsked(survey: Survey, ...more: unknown[]) {
  const { scenario, units } = useOpenScenario();
  return {
    path: { id: scenario.id, survey_id: survey.id },
    units,
    options: {
      queryKey: ["surveys", survey.id, survey.version, scenario.id, scenario.version, units, more],
      staleTime: "static" as const,
    },
  };
}

export function useCells(survey: Survey) {
  const { path, units, options } = useAsked(survey, "cells");
  const params = { path, query: { units } };
  return useQuery({
    ...options,
    queryFn: () => unwrap(api.GET(`${ROUTE}/cells`, { params })),
    // Saving the scenario must not take away the map that is being drawn on.
    placeholderData: (shown, before) =>
      before?.queryKey[2] === survey.version ? shown : undefined,
  });
}

export function useCutAndFill(survey: Survey, earlier: Survey) {
  const { path, units, options } = useAsked(survey, earlier.id, earlier.version);
  const params = { path, query: { units, since: earlier.id } };
  return useQuery({ ...options, queryFn: () => unwrap(api.GET(`${ROUTE}/change`, { params })) });
}

export function useCheck(survey: Survey, ensemble?: string) {
  const { path, units, options } = useAsked(survey, "check", ensemble);
  const params = { path, query: { units } };
  return useQuery({ ...options, queryFn: () => unwrap(api.GET(`${ROUTE}/check`, { params })) });
}

type Stream = Promise<{ data?: ReadableStream | null; error?: unknown; response: Response }>;

/** For a request with `progress`. */
export const IN_STEPS = { parseAs: "stream" } as const;

/** Follows a request that answers in steps. Its data is the last: a result, or questions. */
export function useSteps<Input>(
  request: (input: Input) => Promise<Awaited<Stream>>,
  changes = false,
) {
  const cache = useQueryClient();
  const [step, setStep] = useState<Step>();
  const mutation = useMutation({
    mutationFn: async (input: Input) => {
      setStep(undefined);
      const last = await lastStep(await unwrap(request(input)), setStep);
      if (last?.errors.length) throw new ApiError(422, "The file was refused.", last.errors);
      if (!last?.result && !last?.questions.length) {
        throw new ApiError(0, "The server stopped before it had read the file. Try again.");
      }
      if (changes && last.result) await cache.invalidateQueries();
      return last;
    },
  });
  return { ...mutation, step };
}

async function lastStep(stream: ReadableStream | null, onStep: (step: Step) => void) {
  const reader = stream?.pipeThrough(new TextDecoderStream()).getReader();
  let last: Step | undefined;
  let rest = "";
  for (;;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) return last;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    const line = lines.at(-1);
    if (line) {
      last = JSON.parse(line) as Step;
      onStep(last);
    }
  }
}
