import { useSession } from "./session";

export interface Role {
  /** May change scenarios and start runs: an engineer, an owner, or anyone on a laptop. */
  canEdit: boolean;
  /** May manage the project and its members. */
  canManage: boolean;
}

/**
 * What the reader may do in a project: the one named, or else the open one.
 * To list or make things in the open project, see `useInProject`.
 */
export function useRole(projectId?: string): Role {
  const { user, projects, project } = useSession();
  // Somebody in no project will own the one that their first work makes.
  if (user.is_admin || projects.length === 0) return { canEdit: true, canManage: true };
  const role = (projectId ? projects.find(({ id }) => id === projectId) : project)?.role;
  return { canEdit: role === "engineer" || role === "owner", canManage: role === "owner" };
}
