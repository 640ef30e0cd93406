import { useQuery } from "@tanstack/react-query";
import { useMatches, useParams } from "react-router";
import { BASE } from "../../api/base";
import type { Topic } from "../../ui/Help";

/** As `mudline/manual/topics.py` gives them. */
interface Topics {
  kinds: Record<string, Topic>;
  warnings: Record<Topic, string[]>;
  terms: { names: string[]; definition: string; topic: Topic }[];
}

export function useTopics(): Topics | undefined {
  return useQuery({
    queryKey: ["manual-topics"],
    queryFn: async (): Promise<Topics> => (await fetch(`${BASE}/manual/topics.json`)).json(),
    staleTime: "static",
  }).data;
}

/** What the manual says of the open page: its kind of run, or else its route's `handle`. */
export function usePageTopic(): Topic | undefined {
  const ofRoute = useMatches().findLast(({ handle }) => handle)?.handle as Topic | undefined;
  const { kind = "" } = useParams();
  return useTopics()?.kinds[kind] ?? ofRoute;
}

export function useWarningTopic(warning: string): Topic | undefined {
  const ofPage = usePageTopic();
  const listed = Object.entries(useTopics()?.warnings ?? {}) as [Topic, string[]][];
  return listed.find(([, marks]) => marks.some((mark) => warning.includes(mark)))?.[0] ?? ofPage;
}
