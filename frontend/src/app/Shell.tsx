import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from "react-router";
import { BASE } from "../api/base";
import { usePageTopic } from "../features/help/topics";
import { SessionGate } from "../features/session/SessionGate";
import { SignInAgain } from "../features/session/SignIn";
import { About } from "../forms/Message";
import { useModelSchema } from "../forms/queries";
import { HelpLink } from "../ui/Help";
import { AccountMenu, ProjectMenu } from "./menus";
import "./Shell.css";

const SECTIONS = [
  { to: "/", label: "Start" },
  { to: "/sites", label: "Sites" },
  { to: "/scenarios", label: "Scenarios" },
  { to: "/compare", label: "Compare" },
  { to: "/analyses", label: "Analyses" },
];

/** These pass on messages about scenarios that are not open. On the start page, one is about a file. */
const ABOUT_SCENARIOS = /^\/(sites|compare|analyses)\b/;

export function Shell() {
  const speaksOfScenarios = ABOUT_SCENARIOS.test(useLocation().pathname);
  const scenario = useModelSchema("Scenario", speaksOfScenarios).data;
  return (
    <SessionGate>
      <a className="shell-skip screen-only" href="#main">
        Skip to content
      </a>
      <header className="shell-bar screen-only">
        <div className="shell-width">
          <Link className="shell-brand" to="/">
            <img src={`${BASE}/mark.svg`} alt="" width={28} height={28} />
            Mudline
          </Link>
          <nav aria-label="Main">
            {SECTIONS.map(({ to, label }) => (
              <NavLink key={to} to={to}>
                {label}
              </NavLink>
            ))}
            <HelpLink topic={usePageTopic()}>Help</HelpLink>
          </nav>
          <div className="shell-menus">
            <ProjectMenu />
            <AccountMenu />
          </div>
        </div>
      </header>
      <main id="main" className="shell-main shell-width">
        <SignInAgain />
        <About schema={speaksOfScenarios ? scenario : undefined}>
          <Outlet />
        </About>
      </main>
      <ScrollRestoration />
    </SessionGate>
  );
}
