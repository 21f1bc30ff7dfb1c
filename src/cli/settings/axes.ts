/**
 * Reads `--vary`.
 *
 * @module
 */
import type { Axis } from "../../experiment/compare/sweep.ts";
import { InputError } from "../../support/errors.ts";
import { findAttribute } from "../../topology/attributes/attributes.ts";
import { isAttribute, parseAttributeValue } from "../../topology/mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";

const LONGEST_RANGE = 10_000;

function valuesOf(item: string): string[] {
  const [, first, last] = /^(\d+)\.\.(\d+)$/.exec(item)?.map(Number) ?? [];
  if (first === undefined) return [item];
  const length = Math.abs(last - first) + 1;
  if (length > LONGEST_RANGE) throw new UsageError(`the range ${item} is too long`);
  return Array.from({ length }, (_, step) => String(first + step * Math.sign(last - first)));
}

/** PowerShell turns `4,2` into `4 2`, so like items are split at blanks. `56 Kbps` is one item. */
function itemsOf(name: string, list: string): string[] {
  const words = list.trim().split(/\s+/);
  const isText = /^var\s/.test(name) || findAttribute(name)?.type === "string";
  const all = (pattern: RegExp): boolean => words.every((word) => pattern.test(word));
  const areAlike = all(/^[-+]?\.?\d/) || (!isText && all(/^[a-z_]\w*$/i)) ||
    /^profile$/i.test(name);
  return list.includes(",") || !areAlike ? list.split(",").map((item) => item.trim()) : words;
}

function axisOf(text: string): Axis {
  const [, flag, name, list] = /^(-D\s*)?([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
  const items = list === undefined ? [""] : itemsOf(name, list);
  if (items.includes("")) throw new UsageError(`--vary needs NAME=A,B,C, not "${text}"`);
  const values = [...new Set(items.flatMap(valuesOf))];
  if (flag || /^[A-Z_][A-Z\d_]*$/.test(name)) return { name, kind: "macro", values };
  if (/^var\s/.test(name)) return { name, kind: "attribute", values };
  try {
    values.forEach((value) => parseAttributeValue(name, value));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const advice = isAttribute(name) ? "" : `\nFor a macro, write --vary -D${text}`;
    throw new InputError(`--vary ${text}: ${error.message}${advice}`);
  }
  return { name, kind: "attribute", values };
}

/** A name in capitals, or after `-D`, is a macro's. */
export function axesOf(given: Arguments): Axis[] {
  const axes = given.values("vary").map(axisOf);
  const twice = axes.find(({ name }, at) => axes.findIndex((axis) => axis.name === name) < at);
  if (twice) throw new UsageError(`${twice.name} is varied twice; list its values in one --vary`);
  const variesProfile = axes.some(({ kind, name }) => kind !== "macro" && /^profile$/i.test(name));
  if (variesProfile && given.has("profile")) {
    throw new UsageError("--profile would beat every value of --vary profile; give only one");
  }
  return axes;
}
