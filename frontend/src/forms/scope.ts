import { createContext, type ReactNode, use } from "react";
import type { UnitView } from "./entry";
import { type Path, startsWith } from "./paths";
import type { Shape } from "./schema";

/** What the surrounding scenario offers to fields that name a cell, a material or a time. */
export interface FormContext {
  cells?: string[];
  materials?: string[];
  startDate?: string | null;
}

/** Lets a page add to one table of a form. */
export interface TableExtras {
  actions?: ReactNode;
  /** Takes pasted text that has headings or dates, which only the server reads safely. */
  onPasteTable?: (text: string, afterLastRow: boolean) => void;
}

export interface Scope extends UnitView {
  context: FormContext;
  problems: { path: Path; message: string }[];
  readOnly: boolean;
  tableExtras?: (path: Path) => TableExtras | undefined;
}

export interface FieldProps {
  shape: Shape;
  path: Path;
  value: unknown;
  /** `edited` is the place that changed, at or under `path`. */
  onChange: (value: unknown, edited: Path) => void;
}

export const ScopeContext = createContext<Scope | undefined>(undefined);

export function useScope(): Scope {
  const scope = use(ScopeContext);
  if (!scope) throw new Error("A field must stand inside a SchemaForm.");
  return scope;
}

export function problemsUnder({ problems }: Scope, path: Path): Scope["problems"] {
  return problems.filter((problem) => startsWith(problem.path, path));
}

export function unitOf(shape: Shape, { shownUnits, context }: Scope): string | undefined {
  if (shape["x-moment"]) return context.startDate ? "day or date" : "day";
  const unit = shape["x-unit"]?.[shownUnits];
  return unit === "day" ? "days" : unit;
}

/** The names that a field called `cell` or `material` may hold. */
export function namesFor(shape: Shape, { context }: Scope): string[] | undefined {
  const { key } = shape;
  const isOneField = shape.nullable; // a dredging's cells are typed in their order
  if (key === "cell" || (key === "cells" && !isOneField)) return context.cells;
  return /(^|_)materials?$/.test(key) ? context.materials : undefined;
}
