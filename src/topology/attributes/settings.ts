/**
 * Settings as the file gives them, in layers that are applied one over another.
 *
 * @module
 */

import { type Attribute, ATTRIBUTES, type AttributeScope } from "./attributes.ts";
import { TOGGLE, type Value } from "./values.ts";

/** One `name = value`. */
export interface Setting {
  readonly attribute: Attribute;
  readonly value: Value;
}

/** The settings of one block, at most one per attribute. Never changed, so freely shared. */
export type Layer = readonly Setting[];

export const EMPTY: Layer = [];

/** A block's `var` values as a list from the latest back, so that sharing one costs nothing. */
export interface Variables {
  readonly name: string;
  readonly value: string;
  readonly earlier?: Variables;
}

/** What can be set at top level, in a node type and in a node's body. */
export interface Settings {
  layer: Layer;
  variables?: Variables;
}

/** `layer` and one more setting. */
export function withSetting(layer: Layer, setting: Setting): Layer {
  const index = layer.findIndex(({ attribute }) => attribute === setting.attribute);
  if (index === -1) return layer.concat(setting);
  if (setting.value !== TOGGLE) return layer.with(index, setting);
  const { attribute, value } = layer[index];
  return value === TOGGLE
    ? layer.toSpliced(index, 1)
    : layer.with(index, { attribute, value: !value });
}

/** Writes the settings of one scope into their fields of `target`. */
export function apply(target: object, scope: AttributeScope, layer: Layer): void {
  const fields = target as Record<string, Value>;
  for (let i = 0; i < layer.length; i++) {
    const { attribute, value } = layer[i];
    if (attribute.scope !== scope) continue;
    fields[attribute.key] = value === TOGGLE ? !fields[attribute.key] : value;
  }
}

/** Which defaults a profile has, if they are not the usual ones. */
export type Defaults = "old" | "labs" | undefined;

/** An object that holds the built-in defaults of a scope. */
export function initialValues<Fields>(scope: AttributeScope, defaults?: Defaults): Fields {
  const entries = ATTRIBUTES[scope]
    .filter(({ initial }) => initial !== undefined)
    .map((attribute) => [attribute.key, (defaults && attribute[defaults]) ?? attribute.initial]);
  return Object.fromEntries(entries);
}
