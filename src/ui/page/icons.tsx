import type { JSX } from "preact";
import { GLYPHS } from "../../drawing/sequence/symbols.ts";

/** Outlines on a grid of 24. */
export const ICONS = {
  ...GLYPHS,
  logo:
    "M7 15.5 10.5 8.5M13.5 8.5 17 15.5M8 18h8M2 18a3 3 0 1 0 6 0 3 3 0 1 0-6 0M9 6a3 3 0 1 0 6 0 3 3 0 1 0-6 0M16 18a3 3 0 1 0 6 0 3 3 0 1 0-6 0",
  host: "M4 5h16v11H4zM12 16v4M8 20h8",
  router: "M4 9h15M16 6l3 3-3 3M20 15H5M8 12l-3 3 3 3",
  mobile: "M7.5 3.5h9v17h-9zM11 17.5h2",
  accesspoint:
    "M12 11v10M8.5 21h7M8.5 13a5 5 0 0 1 0-7M15.5 13a5 5 0 0 0 0-7M5.5 15.5a9 9 0 0 1 0-12M18.5 15.5a9 9 0 0 0 0-12",
  link:
    "M7 12h10M2 12a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0M17 12a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0",
  run: "M7 5v14l12-7z",
  pause: "M8 5v14M16 5v14",
  step: "M5 6v12l9-6zM18 5v14",
  back: "M19 6v12l-9-6zM6 5v14",
  restart: "M5 4v5h5M5.5 9A7.5 7.5 0 1 1 4.5 13",
  save: "M12 4v11M8 11l4 4 4-4M5 19h14",
  theme: "M19.5 14A8 8 0 1 1 10 4.5 6.5 6.5 0 0 0 19.5 14z",
  help: "M8.5 9a3.5 3.5 0 1 1 5.5 2.9c-1.2.8-2 1.4-2 3M12 19v.1",
  quit: "M12 3v9M7 6.5a7.5 7.5 0 1 0 10 0",
  minus: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  settings: "M4 7h16M4 17h16M9 4v6M15 14v6",
  repair: "M5 19l8-8M13 11a4.5 4.5 0 0 1 3-7l-1 4 2 1.5 3-2.5a4.5 4.5 0 0 1-7 4",
  warning: "M12 4 2.5 20h19zM12 10v4M12 17v.1",
  down: "M6 9l6 6 6-6",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}
