import { Link, NavLink, Outlet, ScrollRestoration } from "react-router";
import "./Shell.css";

const SECTIONS = [
  { to: "/", label: "Start" },
  { to: "/scenarios", label: "Scenarios" },
];

export function Shell() {
  return (
    <>
      <a className="shell-skip screen-only" href="#main">
        Skip to content
      </a>
      <header className="shell-bar screen-only">
        <div className="shell-width">
          <Link className="shell-brand" to="/">
            <img src="/mark.svg" alt="" width={28} height={28} />
            Mudline
          </Link>
          <nav aria-label="Main">
            {SECTIONS.map(({ to, label }) => (
              <NavLink key={to} to={to}>
                {label}
              </NavLink>
            ))}
          </nav>
        </div>
      </header>
      <main id="main" className="shell-main shell-width">
        <Outlet />
      </main>
      <ScrollRestoration />
    </>
  );
}
