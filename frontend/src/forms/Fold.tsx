import { ChevronRight } from "lucide-react";
import { type ReactNode, useLayoutEffect, useState } from "react";

interface FoldProps {
  title: string;
  /** Something inside differs from its default. */
  used?: boolean;
  /** Something inside must be seen, such as a fault. */
  opened?: boolean;
  /** The user followed a link to something inside. */
  sought?: boolean;
  children: ReactNode;
}

export function Fold({ title, used, opened, sought, children }: FoldProps) {
  const [open, setOpen] = useState(false);
  useLayoutEffect(() => {
    if (sought) setOpen(true);
  }, [sought]);
  if (opened && !open) setOpen(true);
  return (
    <details
      className="form-fold form-wide"
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <ChevronRight />
        {title}
        {used && <span className="badge tone-neutral">In use</span>}
      </summary>
      {open && children}
    </details>
  );
}
