import { ChevronRight } from "lucide-react";
import { Fragment, type ReactNode, useEffect, useRef } from "react";
import { Link, NavigationType, useNavigationType } from "react-router";
import "./Page.css";

interface PageProps {
  title: string;
  lead?: ReactNode;
  /** The pages above this one, outermost first. */
  trail?: { label: string; to: string }[];
  actions?: ReactNode;
  children: ReactNode;
}

/** The frame of every view: its heading, its actions, and the browser tab's title. */
export function Page({ title, lead, trail, actions, children }: PageProps) {
  useEffect(() => {
    document.title = `${title} · Mudline`;
  }, [title]);
  // A link that has left the page took the keyboard's place with it.
  const heading = useRef<HTMLHeadingElement>(null);
  const followedLink = useNavigationType() === NavigationType.Push;
  useEffect(() => {
    if (followedLink && document.activeElement === document.body) {
      heading.current?.focus({ preventScroll: true });
    }
  }, [followedLink]);
  return (
    <div className="page stack">
      <header className="page-header">
        {trail && (
          <nav className="page-trail row small screen-only" aria-label="Breadcrumbs">
            {trail.map(({ label, to }) => (
              <Fragment key={to}>
                <Link to={to}>{label}</Link>
                <ChevronRight />
              </Fragment>
            ))}
          </nav>
        )}
        <div className="row spread">
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {actions && <div className="row screen-only">{actions}</div>}
        </div>
        {lead && <p className="page-lead muted">{lead}</p>}
      </header>
      {children}
    </div>
  );
}
