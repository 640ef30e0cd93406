import { Check, Copy, type LucideIcon } from "lucide-react";
import { useEffect, useState } from "react";
import { Button } from "./Button";

interface CopyButtonProps {
  text: string;
  label: string;
  icon?: LucideIcon;
}

export function CopyButton({ text, label, icon = Copy }: CopyButtonProps) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      // There is no clipboard over plain HTTP, and a managed browser may forbid it.
      window.prompt("Copy this with Ctrl+C:", text);
    }
  }

  return (
    <Button icon={copied ? Check : icon} aria-live="polite" onClick={copy}>
      {copied ? "Copied" : label}
    </Button>
  );
}
