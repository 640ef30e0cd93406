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

const pages = [
  { path: "/", Component: StartPage },
  { path: "/new/:step?", Component: SetupPage },
  { path: "/scenarios", Component: ScenarioListPage },
  {
    path: "/scenarios/:scenarioId",
    Component: ScenarioPage,
    children: [
      { index: true, Component: PlanSection },
      {
        path: "site",
        element: (
          <>
            <NewestAgainstForecast />
            <SiteEditor />
          </>
        ),
      },
      { path: "materials", Component: MaterialsEditor },
      { path: "climate", Component: ClimateEditor },
      { path: "schedule", Component: ScheduleSection },
      { path: "monitoring", Component: MonitoringSection },
      { path: "surveys/:surveyId?", Component: SurveysSection },
      { path: "details", Component: DetailsSection },
      { path: "results", Component: ForecastSection },
      { path: "studies", Component: StudiesSection },
      { path: "studies/:kind/:runId?", Component: StudySection },
      { path: "history", Component: HistorySection },
      { path: "runs", Component: RunsSection },
      { path: "runs/:runId", Component: RunSection },
    ],
  },
  { path: "/sites", Component: SitesPage },
  { path: "/compare", Component: ChoosePage },
  { path: "/compare/:runId", Component: ComparisonPage },
  { path: "/analyses", Component: AnalysesPage },
  { path: "/analyses/:kind/:runId?", Component: AnalysisPage },
  { path: "/projects", Component: ProjectsPage },
  {
    path: "/projects/:projectId",
    Component: ProjectPage,
    children: [
      { index: true, Component: SettingsSection },
      { path: "members", Component: MembersSection },
      { path: "deleted", Component: DeletedSection },
    ],
  },
  {
    Component: AccountsOnly,
    children: [
      { path: "/account/password", Component: PasswordPage },
      { path: "/account/tokens", Component: TokensPage },
      { path: "/users", Component: UsersPage },
    ],
  },
  {
    Component: AdministratorsOnly,
    children: [
      { path: "/admin/status", Component: StatusPage },
      { path: "/admin/audit", Component: AuditPage },
      { path: "/admin/tokens", Component: AllTokensPage },
    ],
  },
  { path: "/reference/:topic?/:model?", Component: ReferencePage },
  { path: "*", Component: NotFoundPage },
];

export const router = createBrowserRouter(
  [
    // The boundary sits inside the shell, so the navigation outlives a page's fault.
    { Component: Shell, children: [{ ErrorBoundary: CrashPage, children: pages }] },
  ],
  { basename: BASE || "/" },
);
