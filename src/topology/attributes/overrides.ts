/**
 * Settings that come from outside the file: defaults under it and overrides above it.
 *
 * @module
 */

import { InputError } from "../../support/errors.ts";
import { type Attribute, ATTRIBUTES, findAttribute, unknownAttribute } from "./attributes.ts";
import { LINK_KINDS } from "../text/keywords.ts";
import { isQuote, Lexer } from "../text/lexer.ts";
import type { TopologyDefaults } from "../options.ts";
import { EMPTY, type Layer, type Settings, withSetting } from "./settings.ts";
import { looseText, type Warn } from "../text/source.ts";
import { CHANCE, formatValue, readValue, TOGGLE, type ValueType } from "./values.ts";

/**
 * Reads `text` as a value of the attribute `name`, in microseconds, bytes, bits per second or
 * metres. Quotes around a string are optional.
 */
export function parseAttributeValue(name: string, text: string): number | string | boolean {
  return parseLoose(name, attributeNamed(name).type, text);
}

/** The text that {@link parseAttributeValue} reads as this string, whatever quotes it holds. */
export function quoteAttributeValue(value: string): string {
  return isQuote(value[0] ?? " ") ? formatValue("string", value) : value;
}

/** The text that {@link parseAttributeValue} reads as this value of the attribute `name`. */
export function formatAttributeValue(name: string, value: number | string | boolean): string {
  return formatValue(attributeNamed(name).type, value);
}

function attributeNamed(name: string): Attribute {
  const attribute = findAttribute(name);
  if (!attribute) throw new InputError(unknownAttribute(name));
  return attribute;
}

function parseLoose(
  name: string,
  type: ValueType,
  text: string,
  warn?: Warn,
): number | string | boolean {
  if ((type === "string" || type === "names") && !isQuote(text[0] ?? " ")) return text;
  const lexer = new Lexer(looseText(text), warn);
  const value = readValue(lexer, name, type);
  if (value === TOGGLE) throw new InputError(`${name} must be true or false here, not toggle`);
  if (!lexer.at("end")) throw lexer.expected(`nothing after the value of ${name}`);
  return value;
}

/** Whether the attribute is a chance, such as `probframeloss`. */
export function isChance(name: string): boolean {
  return findAttribute(name)?.type === CHANCE;
}

/** Reads overrides, whose names are attributes or `var NAME`. */
export function parseOverrides(overrides: Record<string, string> = {}, warn?: Warn): Settings {
  const settings: Settings = { layer: EMPTY };
  for (const [name, text] of Object.entries(overrides)) {
    const variable = /^var\s+(\S+)$/.exec(name)?.[1];
    if (variable === undefined) {
      const attribute = attributeNamed(name);
      const value = parseLoose(
        name,
        attribute.type,
        String(text),
        isChance(name) ? warn : undefined,
      );
      settings.layer = withSetting(settings.layer, { attribute, value });
    } else {
      const value = parseLoose(name, "string", String(text)) as string;
      settings.variables = { name: variable, value, earlier: settings.variables };
    }
  }
  return settings;
}

/** The command line's defaults, whose names are those of the fields they set. */
export function defaultsLayer(defaults: TopologyDefaults = {}): Layer {
  return (["node", ...LINK_KINDS] as const).flatMap((scope) => ATTRIBUTES[scope])
    .flatMap((attribute) => {
      const value = defaults[attribute.key as keyof TopologyDefaults];
      return value === undefined ? [] : [{ attribute, value }];
    });
}
