/**
 * Colours: the theme's, and those that protocols name.
 *
 * @module
 */
import { useEffect, useState } from "preact/hooks";

const NAMES = [
  "text",
  "muted",
  "line",
  "wire",
  "surface",
  "canvas",
  "accent",
  "good",
  "warn",
  "bad",
  "violet",
] as const;
const STORAGE_KEY = "denet-theme";
const YEAR_SECONDS = 365 * 24 * 3600;
const systemDark = matchMedia("(prefers-color-scheme: dark)");

/** The stylesheet's colours and type, for drawing on a canvas. `unit` is 1 at the usual text size. */
export type Theme = Record<typeof NAMES[number], string> & { font: string; unit: number };

function readTheme(): Theme {
  const probe = document.body.appendChild(document.createElement("i"));
  const style = getComputedStyle(probe);
  const theme = { font: style.fontFamily, unit: parseFloat(style.fontSize) / 14 } as Theme;
  for (const name of NAMES) {
    probe.style.color = `var(--${name})`;
    theme[name] = style.color;
  }
  probe.remove();
  return theme;
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(readTheme);
  useEffect(() => {
    const refresh = (): void => setTheme(readTheme());
    const observer = new MutationObserver(refresh);
    observer.observe(document.documentElement, { attributes: true });
    systemDark.addEventListener("change", refresh);
    return () => {
      observer.disconnect();
      systemDark.removeEventListener("change", refresh);
    };
  }, []);
  return theme;
}

export function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : systemDark.matches;
  dataset.theme = dark ? "light" : "dark";
  try {
    // Each run has a port of its own, which shares cookies but not storage. A file has only storage.
    document.cookie =
      `${STORAGE_KEY}=${dataset.theme}; path=/; max-age=${YEAR_SECONDS}; samesite=strict`;
    localStorage.setItem(STORAGE_KEY, dataset.theme);
  } catch {
    // With storage blocked, the choice lasts until the page is reloaded.
  }
}

export function restoreTheme(): void {
  try {
    const cookie = new RegExp(`(?:^|; )${STORAGE_KEY}=(light|dark)`).exec(document.cookie);
    const theme = cookie?.[1] ?? localStorage.getItem(STORAGE_KEY);
    if (theme) document.documentElement.dataset.theme = theme;
  } catch {
    // The system's theme stands.
  }
}

const UNKNOWN_COLOUR = "gray";
const MOST_CACHED = 1000;
const cache = new Map<string, string>();

function translate(tkName: string): string {
  const name = tkName.toLowerCase().replaceAll(" ", "");
  const grey = /^gr[ae]y(\d+)$/.exec(name);
  if (grey) return `hsl(0 0% ${grey[1]}%)`;
  if (/^#[\da-f]{12}$/.test(name)) return name.replace(/(\w\w)\w\w/g, "$1");
  const plain = /^(#[\da-f]+)$|^([a-z]+)[1-4]?$/.exec(name);
  const colour = plain?.[1] ?? plain?.[2];
  return colour && CSS.supports("color", colour) ? colour : UNKNOWN_COLOUR;
}

/** A protocol's colour, which may be one of Tk's such as `gray50`, as a plain CSS colour. */
export function cssColour(name: string): string {
  if (cache.size > MOST_CACHED) cache.clear();
  if (!cache.has(name)) cache.set(name, translate(name));
  return cache.get(name)!;
}
