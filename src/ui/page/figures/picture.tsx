/**
 * Drawings in the page: on the screen, on paper and as files.
 *
 * @module
 */
import { h, type JSX, render, type VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { dataAddress, fileStem } from "../../../drawing/files.ts";
import { pngAddress } from "../../../drawing/png.js";
import { attributesOf, type Picture, type Shape, svgFile } from "../../../drawing/svg.ts";
import { Menu } from "../widgets.tsx";

/** `propsOf` adds handlers and keys to the shapes that need them. */
export function elementOf(shape: Shape, propsOf?: (shape: Shape) => object | undefined): VNode {
  const children = shape.children.map((child) =>
    typeof child === "string" ? child : elementOf(child, propsOf)
  );
  return h(shape.tag, { ...attributesOf(shape, "themed"), ...propsOf?.(shape) }, children);
}

/** What is printed in place of the `.on-screen` beside it, at a size that owes nothing to the window. */
export function OnPaper({ draw }: { draw(): Picture[] }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const latest = useRef(draw);
  latest.current = draw;
  useEffect(() => {
    // The browser lays out its pages as soon as the handler returns, so this cannot wait for state.
    const fill = (): void => render(latest.current().map((one) => elementOf(one)), holder.current!);
    const empty = (): void => render(null, holder.current!);
    const listening = new AbortController();
    addEventListener("beforeprint", fill, { signal: listening.signal });
    addEventListener("afterprint", empty, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return <div class="on-paper" ref={holder} />;
}

interface SaveMenuProps {
  title: string;
  /** The name of the run, with which the file's begins. */
  run: string;
  draw(): Picture;
  csv?(): string;
}

export function SaveMenu({ title, run, draw, csv }: SaveMenuProps): JSX.Element {
  const svg = (): string => dataAddress("svg", svgFile(draw()));
  const item = (kind: string, words: string, make: () => string | Promise<string>): JSX.Element => {
    const save = async (): Promise<void> => {
      const download = `${fileStem(`${run} ${title}`)}.${kind}`;
      Object.assign(document.createElement("a"), { download, href: await make() }).click();
    };
    return <button type="button" onClick={save}>{words}</button>;
  };
  return (
    <span class="save-figure">
      <Menu icon="save" label={`Save ${title}`} bare>
        {item("svg", "As SVG", svg)}
        {item("png", "As PNG", () => pngAddress(svg()))}
        {csv && item("csv", "Its data, as CSV", () => dataAddress("csv", csv()))}
      </Menu>
    </span>
  );
}
