import {
  Activity,
  Braces,
  Check,
  CircleUser,
  Folder,
  Folders,
  KeyRound,
  LockKeyhole,
  LogOut,
  ScrollText,
  Settings,
  Trash2,
  UserCog,
  Users,
} from "lucide-react";
import { Link, useLocation, useNavigate } from "react-router";
import { signOut, useMe, useSession } from "../features/session/session";
import { Menu } from "../ui/Menu";

export function ProjectMenu() {
  const { laptop, projects, project, openProject } = useSession();
  const navigate = useNavigate();
  const section = useLocation().pathname.split("/")[1];

  // What is open belongs to the old project, so go up to its list first.
  async function switchTo(id: string) {
    await navigate(section === "scenarios" || section === "compare" ? `/${section}` : "/scenarios");
    openProject(id);
  }

  return (
    <Menu icon={Folder} hint="Project" label={project?.name ?? "Projects"}>
      {projects.length > 1 && (
        <>
          {projects.map(({ id, name }) => (
            <button
              key={id}
              type="button"
              aria-current={id === project?.id}
              onClick={() => switchTo(id)}
            >
              {id === project?.id ? <Check /> : <span className="lucide" />} {name}
            </button>
          ))}
          <hr />
        </>
      )}
      {project && (
        <>
          <Link to={`/projects/${project.id}`}>
            <Settings /> Settings and export
          </Link>
          {!laptop && (
            <Link to={`/projects/${project.id}/members`}>
              <Users /> Members
            </Link>
          )}
          <Link to={`/projects/${project.id}/deleted`}>
            <Trash2 /> Deleted items
          </Link>
          <hr />
        </>
      )}
      <Link to="/projects">
        <Folders /> All projects
      </Link>
      <Link to="/reference">
        <Braces /> API reference
      </Link>
    </Menu>
  );
}

export function AccountMenu() {
  const { laptop, user } = useSession();
  const passwords = useMe().data?.passwords;
  if (laptop) return null;
  return (
    <Menu icon={CircleUser} hint="Account" label={user.full_name || user.name}>
      <p className="muted small">Signed in as {user.name}</p>
      {passwords && (
        <Link to="/account/password">
          <LockKeyhole /> Change password
        </Link>
      )}
      <Link to="/account/tokens">
        <KeyRound /> API tokens
      </Link>
      {user.is_admin && (
        <>
          <hr />
          <Link to="/users">
            <UserCog /> Users
          </Link>
          <Link to="/admin/tokens">
            <KeyRound /> Everybody's tokens
          </Link>
          <Link to="/admin/audit">
            <ScrollText /> Audit trail
          </Link>
          <Link to="/admin/status">
            <Activity /> Status
          </Link>
        </>
      )}
      <hr />
      <button type="button" onClick={signOut}>
        <LogOut /> Sign out
      </button>
    </Menu>
  );
}
