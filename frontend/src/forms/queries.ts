import { useQuery } from "@tanstack/react-query";
import { useCallback } from "react";
import { api, type Schemas, unwrap } from "../api/client";
import type { JsonSchema } from "./schema";

interface Description {
  components: { schemas: Record<string, JsonSchema> };
}

/** The JSON schema of one of the API's models, ready for `SchemaForm`. */
export function useModelSchema(model: keyof Schemas, enabled = true) {
  return useQuery({
    queryKey: ["openapi"],
    enabled,
    // The description of the API does not list its own address.
    queryFn: () => unwrap<Description>(api.GET("/openapi.json" as never, {} as never)),
    staleTime: Number.POSITIVE_INFINITY,
    select: useCallback(
      ({ components }: Description): JsonSchema =>
        Object.assign({ components }, components.schemas[model]),
      [model],
    ),
  });
}
