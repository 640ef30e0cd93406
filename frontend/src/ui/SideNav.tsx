import type { ReactNode } from "react";
import { NavLink } from "react-router";
import "./SideNav.css";

interface SideNavProps {
  label: string;
  links: { to: string; label: string; end?: boolean }[];
  children: ReactNode;
}

/** A list of sections beside the open one, or above it on a narrow screen. */
export function SideNav({ label, links, children }: SideNavProps) {
  return (
    <div className="side-nav">
      <nav className="screen-only" aria-label={label}>
        {links.map((link) => (
          <NavLink key={link.to} to={link.to} end={link.end}>
            {link.label}
          </NavLink>
        ))}
      </nav>
      <div className="stack">{children}</div>
    </div>
  );
}
