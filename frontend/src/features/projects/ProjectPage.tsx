import { FolderX } from "lucide-react";
import { Outlet, useOutletContext, useParams } from "react-router";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Empty } from "../../ui/States";
import { LinkTabs } from "../../ui/Tabs";
import { type Project, useFollowProject, useSession } from "../session/session";

/** For the sections, which are routes inside this page. */
export function useShownProject(): Project {
  return useOutletContext();
}

export function ProjectPage() {
  const { laptop, projects } = useSession();
  const { projectId } = useParams();
  const project = projects.find(({ id }) => id === projectId);
  useFollowProject(project?.id);
  return (
    <Page
      title={project?.name ?? "Project"}
      lead={project?.description}
      trail={[{ label: "Projects", to: "/projects" }]}
    >
      {project ? (
        <div className="stack" key={project.id}>
          <LinkTabs
            label="Sections"
            links={[
              { to: ".", label: "Settings" },
              ...(laptop ? [] : [{ to: "members", label: "Members" }]),
              { to: "deleted", label: "Deleted items" },
            ]}
          />
          <Outlet context={project} />
        </div>
      ) : (
        <Card>
          <Empty
            icon={FolderX}
            title="You have no such project"
            action={<LinkButton to="/projects">See your projects</LinkButton>}
          >
            It may have been deleted, or you may not be a member.
          </Empty>
        </Card>
      )}
    </Page>
  );
}
