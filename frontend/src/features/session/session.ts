import { useQuery } from "@tanstack/react-query";
import { createContext, use, useEffect } from "react";
import { BASE } from "../../api/base";
import { allPages, api, type Schemas, unwrap } from "../../api/client";

export type Project = Schemas["Project"];

export interface Session {
  /** The server has no accounts. */
  laptop: boolean;
  user: Schemas["Identity"];
  projects: Project[];
  /** The open project. There is none until the user's first work makes one. */
  project?: Project;
  openProject: (id: string) => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error("This view needs somebody to be signed in.");
  return session;
}

/** The `query` that keeps a list, or something new, to the open project. */
export function useInProject(): { project?: string } {
  return { project: useSession().project?.id };
}

/** Opens the project of what a link has led to. */
export function useFollowProject(id: string | undefined) {
  const { openProject } = useSession();
  useEffect(() => {
    if (id) openProject(id);
  }, [id, openProject]);
}

export function useMe() {
  return useQuery({ queryKey: ["me"], queryFn: () => unwrap(api.GET("/api/v1/me")) });
}

export function useProjects(deleted = false) {
  return useQuery({
    queryKey: ["projects", { deleted }],
    queryFn: () =>
      allPages((paging) =>
        api.GET("/api/v1/projects", { params: { query: { ...paging, deleted } } }),
      ),
  });
}

/** Reloads the pages, so that nothing of this user's stays in memory. */
export async function signOut() {
  const { response } = await api.DELETE("/api/v1/session");
  if (!response.ok && response.status !== 401) throw new Error("You were not signed out.");
  location.assign(`${BASE}/`);
}
