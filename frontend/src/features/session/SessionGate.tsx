import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { useLocation } from "react-router";
import type { Schemas } from "../../api/client";
import { Loaded } from "../../ui/States";
import { keep, kept } from "../workspace/keeping";
import { SignInPage } from "./SignIn";
import { SessionContext, useMe, useProjects } from "./session";

const OPEN_PROJECT = "mudline.project";

/** Shows the sign-in page at any address, so that a shared link leads on to its view. */
export function SessionGate({ children }: { children: ReactNode }) {
  const me = useMe();
  // The pages stay up when a session ends, with whatever was typed in them.
  const [user, setUser] = useState<Schemas["Identity"]>();
  if (me.data?.user && me.data.user !== user) setUser(me.data.user);
  if (!me.data || !user) {
    return <Doorway query={me}>{me.data && <SignInPage me={me.data} />}</Doorway>;
  }
  return (
    <SignedIn key={user.name} user={user} laptop={me.data.laptop}>
      {children}
    </SignedIn>
  );
}

interface SignedInProps {
  user: Schemas["Identity"];
  laptop: boolean;
  children: ReactNode;
}

function SignedIn({ user, laptop, children }: SignedInProps) {
  const query = useProjects();
  const { data: projects, refetch } = query;
  const [chosen, setChosen] = useState(() => kept<string>(OPEN_PROJECT));
  const openProject = useCallback((id: string) => {
    keep(OPEN_PROJECT, id);
    setChosen(id);
  }, []);

  // The server makes a first project unasked, to hold the first work.
  const { pathname } = useLocation();
  const lookAgainAt = projects?.length === 0 && pathname;
  useEffect(() => {
    if (lookAgainAt) refetch();
  }, [lookAgainAt, refetch]);

  if (!projects) return <Doorway query={query} />;
  const named = (wanted?: string | null) => projects.find(({ id }) => id === wanted);
  const project = named(chosen) ?? named(user.default_project_id) ?? projects[0];
  return (
    <SessionContext value={{ laptop, user, projects, project, openProject }}>
      {children}
    </SessionContext>
  );
}

function Doorway<T>(props: { query: UseQueryResult<T>; children?: ReactNode }) {
  return (
    <main className="doorway">
      <Loaded query={props.query}>{() => props.children}</Loaded>
    </main>
  );
}
