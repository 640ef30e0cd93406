import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";
import { Link, type LinkProps } from "react-router";
import "./Button.css";

interface Look {
  variant?: "primary" | "plain" | "quiet" | "danger";
  icon?: LucideIcon;
}

type ButtonProps = Look & ComponentProps<"button"> & { busy?: boolean };

/** A busy button ignores clicks but, unlike a disabled one, keeps the keyboard's focus. */
export function Button({ variant = "plain", icon: Icon, busy, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={`button button-${variant}`}
      aria-disabled={busy}
      {...rest}
      onClick={busy ? (event) => event.preventDefault() : rest.onClick}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

/** With `download`, the address is a file from the server rather than a page. */
export function LinkButton({ variant = "plain", icon: Icon, children, ...rest }: Look & LinkProps) {
  return (
    <Link className={`button button-${variant}`} reloadDocument={!!rest.download} {...rest}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
