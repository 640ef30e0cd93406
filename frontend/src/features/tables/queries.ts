import { useQuery } from "@tanstack/react-query";
import { api, type Schemas, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import type { Path } from "../../forms/paths";
import type { Units } from "../units/units";
import { targetAt } from "./targets";

export type TableKind = Schemas["TableKind"];

/** Answers to what a table leaves open, by the name of the option. */
export type Answers = Record<string, string | undefined>;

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

export function useTableRead(kind: TableKind, source: Source, answers: Answers, units: Units) {
  const { text, upload } = source;
  return useQuery({
    queryKey: ["tables", kind, text, upload?.chosenAt, answers, units],
    queryFn: async () => {
      const form = await asForm({ ...answers, text, file: upload?.file, units });
      return unwrap(api.POST("/api/v1/tables/{kind}", { params: { path: { kind } }, ...form }));
    },
    enabled: !!upload || text.trim() !== "",
    retry: false,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
  });
}

export function templateAddress(kind: TableKind, units: Units): string {
  return `/api/v1/tables/${kind}/template?units=${units}`;
}
