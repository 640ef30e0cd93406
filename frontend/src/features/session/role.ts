export interface Role {
  /** May change scenarios and start runs: an engineer, an owner, or anyone on a laptop. */
  canEdit: boolean;
  /** May manage the project and its members. */
  canManage: boolean;
}

/** What the reader may do in a project: the one named, or else the open one. */
export function useRole(_projectId?: string): Role {
  return { canEdit: true, canManage: true };
}
