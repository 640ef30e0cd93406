import { createBrowserRouter } from "react-router";
import { BASE } from "../api/base";
import { AccountsOnly } from "../features/account/AccountsOnly";
import { PasswordPage } from "../features/account/PasswordPage";
import { TokensPage } from "../features/account/TokensPage";
import { UsersPage } from "../features/account/UsersPage";
import { AdministratorsOnly } from "../features/admin/AdministratorsOnly";
import { AllTokensPage } from "../features/admin/AllTokensPage";
import { AuditPage } from "../features/admin/AuditPage";
import { StatusPage } from "../features/admin/StatusPage";
import { AnalysesPage } from "../features/analyses/AnalysesPage";
import { AnalysisPage } from "../features/analyses/AnalysisPage";
import { ChoosePage } from "../features/compare/ChoosePage";
import { ComparisonPage } from "../features/compare/ComparisonPage";
import { HistorySection } from "../features/history/HistorySection";
import { ClimateEditor } from "../features/inputs/ClimateEditor";
import { MaterialsEditor } from "../features/inputs/MaterialsEditor";
import { SiteEditor } from "../features/inputs/SiteEditor";
import { SitesPage } from "../features/overview/SitesPage";
import { PlanSection } from "../features/plan/PlanSection";
import { DeletedSection } from "../features/projects/DeletedSection";
import { MembersSection } from "../features/projects/MembersSection";
import { ProjectPage } from "../features/projects/ProjectPage";
import { ProjectsPage } from "../features/projects/ProjectsPage";
import { SettingsSection } from "../features/projects/SettingsSection";
import { ReferencePage } from "../features/reference/ReferencePage";
import { ForecastSection, RunSection, RunsSection } from "../features/scenarios/runSections";
import { ScenarioListPage } from "../features/scenarios/ScenarioListPage";
import { ScenarioPage } from "../features/scenarios/ScenarioPage";
import { SetupPage } from "../features/setup/SetupPage";
import { StartPage } from "../features/start/StartPage";
import { StudiesSection } from "../features/studies/StudiesSection";
import { StudySection } from "../features/studies/StudySection";
import { NewestAgainstForecast } from "../features/surveys/AgainstForecast";
import { SurveysSection } from "../features/surveys/SurveysSection";
import { DetailsSection, MonitoringSection, ScheduleSection } from "../features/workspace/sections";
import { CrashPage, NotFoundPage } from "./fallbacks";
import { Shell } from "./Shell";

/** A route's `handle` is the topic of the manual that Help opens from it. */
const pages = [
  { path: "/", Component: StartPage, handle: "tutorial.md" },
  { path: "/new/:step?", Component: SetupPage, handle: "tutorial.md#1-describe-the-site" },
  { path: "/scenarios", Component: ScenarioListPage, handle: "scenario.md" },
  {
    path: "/scenarios/:scenarioId",
    Component: ScenarioPage,
    children: [
      { index: true, Component: PlanSection, handle: "planning.md" },
      {
        path: "site",
        handle: "scenario.md#site",
        element: (
          <>
            <NewestAgainstForecast />
            <SiteEditor />
          </>
        ),
      },
      { path: "materials", Component: MaterialsEditor, handle: "scenario.md#materials" },
      { path: "climate", Component: ClimateEditor, handle: "scenario.md#climate" },
      { path: "schedule", Component: ScheduleSection, handle: "scenario.md#schedule" },
      { path: "monitoring", Component: MonitoringSection, handle: "uncertainty.md#monitoring" },
      { path: "surveys/:surveyId?", Component: SurveysSection, handle: "surveys.md" },
      { path: "details", Component: DetailsSection, handle: "scenario.md#fields" },
      { path: "results", Component: ForecastSection, handle: "planning.md#service-life" },
      { path: "studies", Component: StudiesSection, handle: "planning.md#the-searches" },
      {
        path: "studies/:kind/:runId?",
        Component: StudySection,
        handle: "planning.md#the-searches",
      },
      {
        path: "history",
        Component: HistorySection,
        handle: "tutorial.md#when-a-colleague-saves-first",
      },
      { path: "runs", Component: RunsSection, handle: "reports.md" },
      { path: "runs/:runId", Component: RunSection, handle: "reports.md" },
    ],
  },
  { path: "/sites", Component: SitesPage, handle: "district.md#the-sites-page" },
  { path: "/compare", Component: ChoosePage, handle: "district.md#comparing-plans" },
  { path: "/compare/:runId", Component: ComparisonPage, handle: "district.md#comparing-plans" },
  { path: "/analyses", Component: AnalysesPage, handle: "analyses.md" },
  { path: "/analyses/:kind/:runId?", Component: AnalysisPage, handle: "analyses.md" },
  { path: "/projects", Component: ProjectsPage, handle: "deployment.md#people" },
  {
    path: "/projects/:projectId",
    Component: ProjectPage,
    children: [
      { index: true, Component: SettingsSection, handle: "deployment.md#back-up-restore-upgrade" },
      { path: "members", Component: MembersSection, handle: "deployment.md#people" },
      { path: "deleted", Component: DeletedSection, handle: "deployment.md#purging" },
    ],
  },
  {
    Component: AccountsOnly,
    children: [
      { path: "/account/password", Component: PasswordPage, handle: "deployment.md#people" },
      { path: "/account/tokens", Component: TokensPage, handle: "api.md#accounts-and-projects" },
      { path: "/users", Component: UsersPage, handle: "deployment.md#people" },
    ],
  },
  {
    Component: AdministratorsOnly,
    children: [
      { path: "/admin/status", Component: StatusPage, handle: "deployment.md#status-and-metrics" },
      { path: "/admin/audit", Component: AuditPage, handle: "deployment.md#the-audit-trail" },
      { path: "/admin/tokens", Component: AllTokensPage, handle: "deployment.md#people" },
    ],
  },
  { path: "/reference/:topic?/:model?", Component: ReferencePage, handle: "api.md" },
  { path: "*", Component: NotFoundPage },
];

export const router = createBrowserRouter(
  [
    // The boundary sits inside the shell, so the navigation outlives a page's fault.
    { Component: Shell, children: [{ ErrorBoundary: CrashPage, children: pages }] },
  ],
  { basename: BASE || "/" },
);
