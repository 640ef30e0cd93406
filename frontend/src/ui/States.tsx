import type { UseQueryResult } from "@tanstack/react-query";
import { LoaderCircle, type LucideIcon, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError, isRefusal, problemsOf } from "../api/client";
import { Message, ProblemText } from "../forms/Message";
import { Button } from "./Button";
import { Card } from "./Card";
import { Notice } from "./Notice";
import "./States.css";

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children: ReactNode;
}

export function Empty({ icon: Icon, title, action, children }: EmptyProps) {
  return (
    <div className="state">
      <span className="state-icon tone-info">
        <Icon />
      </span>
      <h2>{title}</h2>
      <p className="muted">{children}</p>
      {action}
    </div>
  );
}

export function Loading({ label = "Loading" }: { label?: string }) {
  return (
    <div className="state state-loading muted" role="status">
      <LoaderCircle className="spin" />
      {label}…
    </div>
  );
}

interface FailureProps {
  error: Error;
  title?: string;
  retry?: () => void;
}

/** What went wrong, with each faulty line or field when the server names them. */
export function Failure({ error, title, retry }: FailureProps) {
  const problems = problemsOf(error);
  return (
    <Notice
      tone="danger"
      title={title}
      action={retry && !isRefusal(error) && <Button onClick={retry}>Try again</Button>}
    >
      {problems.length === 0 ? (
        <p>
          <Message text={error.message} />
        </p>
      ) : (
        <ul>
          {problems.map(({ place, message }) => (
            <li key={place + message}>
              <ProblemText place={place} message={message} />
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

function Missing() {
  return (
    <Card>
      <div role="alert">
        <Empty icon={SearchX} title="This is not in your projects">
          It may have been deleted, or belong to a project that you are not in, or the link may be
          incomplete. “Deleted items” in the project menu can restore a scenario.
        </Empty>
      </div>
    </Card>
  );
}

interface LoadedProps<T> {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}

/** A query's loading and error states. Data already shown stays when a refresh fails. */
export function Loaded<T>({ query, children }: LoadedProps<T>) {
  if (query.data === undefined && query.error instanceof ApiError && query.error.status === 404) {
    return <Missing />;
  }
  return (
    <>
      {query.isPending && <Loading />}
      {query.error && <Failure error={query.error} retry={() => query.refetch()} />}
      {query.data !== undefined && children(query.data)}
    </>
  );
}
