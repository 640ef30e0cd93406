import { BookOpen } from "lucide-react";
import { useState } from "react";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Loaded } from "../../ui/States";
import { useEditor } from "./editor";
import { limitsInWords } from "./estimates";
import { useLibrary } from "./queries";
import "./inputs.css";

interface LibraryButtonProps<T> {
  label: string;
  shelf: (library: Schemas["Library"]) => T[];
  onChoose: (entry: T) => void;
}

/** Offers the starter library's materials or climates, in the scenario's units. */
export function LibraryButton<T extends { name: string; source: string }>(
  props: LibraryButtonProps<T>,
) {
  const { label, shelf, onChoose } = props;
  const library = useLibrary(useEditor().scenario.units);
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button icon={BookOpen} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <Dialog
          title="Starter library"
          onClose={close}
          actions={<Button onClick={close}>Cancel</Button>}
        >
          <p className="muted">
            These describe other sites. They give a first look, and are no substitute for your own
            site’s figures.
          </p>
          <Loaded query={library}>
            {(data) => (
              <ul className="library">
                {shelf(data).map((entry) => (
                  <li key={entry.name}>
                    <button
                      type="button"
                      onClick={() => {
                        onChoose(entry);
                        close();
                      }}
                    >
                      <strong>{entry.name}</strong>
                      <span className="small">{limitsInWords(entry)}</span>
                      <span className="muted small">{entry.source}</span>
                    </button>
                  </li>
                ))}
              </ul>
            )}
          </Loaded>
        </Dialog>
      )}
    </>
  );
}
