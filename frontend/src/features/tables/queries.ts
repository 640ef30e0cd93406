import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import type { Path } from "../../forms/paths";
import type { Units } from "../units/units";
import type { Answers } from "./answers";
import { targetAt } from "./targets";

export type TableKind = Schemas["TableKind"];

export interface Source {
  text: string;
  /** `chosenAt` tells a mended file from its earlier self. */
  upload?: { file: File; chosenAt: number };
}

/** Finds the reader for the list at a path. A new kind of table needs no change to the pages. */
export function useTargets() {
  const { data = [] } = useQuery({
    queryKey: ["table-kinds"],
    queryFn: () => unwrap(api.GET("/api/v1/tables")),
    staleTime: "static",
  });
  return (path: Path) => targetAt(data, path);
}

/** `answers` may also hold the scenario's `start_date`. */
export function usePreview(kind: TableKind, source: Source, answers: Answers, units: Units) {
  const { text, upload } = source;
  const given = Object.entries(answers).flatMap(([name, set]) => (set ? [[name, `${set}`]] : []));
  const enabled = !!upload || text.trim() !== "";
  return useQuery({
    queryKey: ["tables", kind, text, upload?.chosenAt, given, units],
    queryFn: async () => {
      const form = await asForm({ ...Object.fromEntries(given), text, file: upload?.file, units });
      const params = { path: { kind } };
      return unwrap(api.POST("/api/v1/tables/{kind}/preview", { params, ...form }));
    },
    enabled,
    // The lists of columns and rows must stay in place while the user changes them.
    placeholderData: enabled ? keepPreviousData : undefined,
    retry: false,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
  });
}

export function templateAddress(kind: TableKind, units: Units): string {
  return `/api/v1/tables/${kind}/template?units=${units}`;
}
