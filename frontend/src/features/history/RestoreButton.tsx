import { Undo2 } from "lucide-react";
import { Button } from "../../ui/Button";

export function RestoreButton({ name, onClick }: { name: string; onClick: () => void }) {
  return (
    <Button variant="quiet" icon={Undo2} aria-label={`Restore ${name}`} onClick={onClick}>
      Restore
    </Button>
  );
}
