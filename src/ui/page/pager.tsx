/**
 * A list that follows its newest item until the reader looks back.
 *
 * @module
 */
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Excerpt } from "../wire.ts";

/** How many items neighbouring pages share, so that no arrow is seen only in halves. */
const OVERLAP = 10;

export interface Paging {
  /** Where each page that the reader went back through ends. Empty while following. */
  ends: number[];
  setEnds(ends: number[]): void;
}

type Page = Excerpt<{ order: number }> | undefined;

export function usePaging(): Paging {
  const [ends, setEnds] = useState<number[]>([]);
  return { ends, setEnds };
}

export function isAtBottom({ scrollTop, scrollHeight, clientHeight }: Element): boolean {
  return scrollHeight - scrollTop - clientHeight < 8;
}

/** Stops following, so that what is shown stays still. */
export function hold({ ends, setEnds }: Paging, page: Page): void {
  if (ends.length === 0 && page?.items.length) setEnds([page.items.at(-1)!.order + 1]);
}

export function Pager(
  { paging, page, children }: { paging: Paging; page: Page; children: ComponentChildren },
): JSX.Element {
  const { ends, setEnds } = paging;
  const scroller = useRef<HTMLDivElement>(null);
  /** Where to scroll once a page other than the one that begins with `from` has come. */
  const turn = useRef<{ from: number; top: number } | undefined>(undefined);
  const first = page?.items[0]?.order;
  useLayoutEffect(() => {
    const element = scroller.current!;
    if (turn.current && turn.current.from !== first) {
      element.scrollTop = turn.current.top;
      turn.current = undefined;
    }
    if (ends.length === 0) element.scrollTop = element.scrollHeight;
  });

  const earlier = (): void => {
    turn.current = { from: first!, top: 2 ** 30 };
    const { items } = page!;
    setEnds([...ends.length > 0 ? ends : [items.at(-1)!.order + 1], items[OVERLAP].order]);
  };
  const later = (): void => {
    turn.current = { from: first!, top: 0 };
    setEnds(ends.slice(0, -1));
  };
  return (
    <div class="pager">
      <div
        class="scroller"
        ref={scroller}
        tabIndex={0}
        onScroll={() => isAtBottom(scroller.current!) || hold(paging, page)}
      >
        {page?.hasEarlier && <button type="button" class="turn" onClick={earlier}>Earlier</button>}
        {children}
        {ends.length > 1 && <button type="button" class="turn" onClick={later}>Later</button>}
      </div>
      {ends.length > 0 && (
        <button type="button" class="primary latest" onClick={() => setEnds([])}>
          Show latest
        </button>
      )}
    </div>
  );
}
