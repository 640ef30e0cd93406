import { Printer } from "lucide-react";
import { Button } from "./Button";

export function PrintButton() {
  return (
    <Button variant="quiet" icon={Printer} onClick={() => window.print()}>
      Print
    </Button>
  );
}
