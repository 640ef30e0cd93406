import { createBrowserRouter } from "react-router";
import { ReferencePage } from "../features/reference/ReferencePage";
import { AboutSection } from "../features/scenarios/AboutSection";
import { ForecastSection, RunSection, RunsSection } from "../features/scenarios/runSections";
import { ScenarioListPage } from "../features/scenarios/ScenarioListPage";
import { ScenarioPage } from "../features/scenarios/ScenarioPage";
import { StartPage } from "../features/start/StartPage";
import { CrashPage, NotFoundPage } from "./fallbacks";
import { Shell } from "./Shell";

const pages = [
  { path: "/", Component: StartPage },
  { path: "/scenarios", Component: ScenarioListPage },
  {
    path: "/scenarios/:scenarioId",
    Component: ScenarioPage,
    children: [
      { index: true, Component: ForecastSection },
      { path: "about", Component: AboutSection },
      { path: "runs", Component: RunsSection },
      { path: "runs/:runId", Component: RunSection },
    ],
  },
  { path: "/reference/:topic?/:model?", Component: ReferencePage },
  { path: "*", Component: NotFoundPage },
];

export const router = createBrowserRouter([
  // The boundary sits inside the shell, so the navigation outlives a page's fault.
  { Component: Shell, children: [{ ErrorBoundary: CrashPage, children: pages }] },
]);
