import { Copy, Download, Play } from "lucide-react";
import { useCallback, useState } from "react";
import { Outlet, useLocation, useNavigate } from "react-router";
import { About } from "../../forms/Message";
import type { Path } from "../../forms/paths";
import type { JsonSchema } from "../../forms/schema";
import { Button } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { Badge, Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Failure } from "../../ui/States";
import { LinkTabs } from "../../ui/Tabs";
import { type Editor, EditorContext } from "../inputs/editor";
import { useChecked } from "../inputs/queries";
import { useStartForecast } from "../runs/queries";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { CopyDialog } from "./CopyDialog";
import { sectionOf, withSection } from "./places";
import { type Stored, useDownload } from "./queries";
import { SaveBar } from "./SaveBar";
import { UndoButtons } from "./UndoButtons";
import { useDraft } from "./useDraft";
import { useSaving } from "./useSaving";
import { useShortcut } from "./useShortcut";
import "./workspace.css";

const SECTIONS = [
  { to: ".", label: "Plan" },
  { to: "site", label: "Site" },
  { to: "materials", label: "Materials" },
  { to: "climate", label: "Climate" },
  { to: "schedule", label: "Schedule" },
  { to: "surveys", label: "Surveys" },
  { to: "monitoring", label: "Monitoring" },
  { to: "details", label: "Details" },
  { to: "results", label: "Results" },
  { to: "studies", label: "Studies" },
  { to: "runs", label: "Runs" },
  { to: "history", label: "History" },
];

const FILES = { toml: "Scenario file (TOML)", json: "Scenario file (JSON)", deck: "PCDDF deck" };

export interface OpenScenario {
  /** As it is saved. */
  scenario: Stored;
  /** The reader's units. The scenario's document is in its own. */
  units: Units;
  unsaved: boolean;
  /** Saves any changes, and then calls back. */
  save: (after: () => void) => void;
}

/** One scenario: its sections, and the unsaved changes that they share. */
export function Workspace({ stored, schema }: { stored: Stored; schema: JsonSchema }) {
  const { canEdit } = useRole(stored.project_id);
  const draft = useDraft(`mudline.draft.${useSession().user.name}.${stored.id}`, stored);
  const scenario = canEdit ? draft.document : stored.document;
  const units = useUnits(scenario.units);
  const checked = useChecked(scenario, canEdit && draft.unsaved);
  const saving = useSaving(stored, draft);
  const start = useStartForecast();
  const download = useDownload(stored.id, units);
  const navigate = useNavigate();
  const notes: string[] = useLocation().state?.notes ?? [];
  const [copying, setCopying] = useState(false);

  const editor: Editor = {
    ...checked,
    scenario,
    edit: draft.edit,
    schema,
    shownUnits: units,
    readOnly: !canEdit,
  };
  const addressOf = useCallback(
    (path: Path) => `/scenarios/${stored.id}/${sectionOf(path)}`,
    [stored.id],
  );
  useShortcut(["s"], () => canEdit && !saving.busy && saving.save());
  const run = () =>
    saving.save(() => start.mutate(stored.id, { onSuccess: () => navigate("results") }));

  return (
    <EditorContext value={editor}>
      <About schema={schema} value={scenario} addressOf={addressOf} withPage={withSection}>
        <Page
          title={stored.name}
          actions={
            <>
              {canEdit ? <UndoButtons {...draft} /> : <Badge tone="neutral">View only</Badge>}
              <UnitsSwitch units={units} />
              <div className="workspace-menu">
                <Menu label="Download" icon={Download}>
                  {(Object.keys(FILES) as (keyof typeof FILES)[]).map((format) => (
                    <button key={format} type="button" onClick={() => download.mutate(format)}>
                      {FILES[format]}
                    </button>
                  ))}
                  <hr />
                  <p className="muted small">The report and the workbook are under Results.</p>
                </Menu>
              </div>
              {canEdit && (
                <>
                  <Button icon={Copy} onClick={() => setCopying(true)}>
                    Duplicate
                  </Button>
                  <Button
                    variant="primary"
                    icon={Play}
                    busy={start.isPending || saving.busy}
                    onClick={run}
                  >
                    {draft.unsaved ? "Save and run" : "Run forecast"}
                  </Button>
                </>
              )}
            </>
          }
        >
          {start.error && <Failure title="The forecast did not start" error={start.error} />}
          {download.error && <Failure title="The file could not be made" error={download.error} />}
          <div className="workspace stack">
            <LinkTabs label="Sections" links={SECTIONS} />
            {notes.length > 0 && (
              <Notice tone="info" title="How the file was read">
                {notes.map((note) => (
                  <p key={note}>{note}</p>
                ))}
              </Notice>
            )}
            <Outlet
              context={
                {
                  scenario: stored,
                  units,
                  unsaved: canEdit && draft.unsaved,
                  save: saving.save,
                } satisfies OpenScenario
              }
            />
          </div>
          {canEdit && (
            <SaveBar
              stored={stored}
              draft={draft}
              saving={saving}
              onCopy={() => setCopying(true)}
            />
          )}
        </Page>
        {saving.dialog}
        {copying && <CopyDialog stored={stored} draft={draft} onClose={() => setCopying(false)} />}
      </About>
    </EditorContext>
  );
}
