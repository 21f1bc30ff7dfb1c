import { useEffect, useRef } from "preact/hooks";

/**
 * A click in the diagram can open a panel or scroll, so a second one may land on anything. This
 * returns a function for the first click to call. The second then reaches nothing, and does `again`.
 */
export function useSecondClick(): (again?: () => void) => void {
  const expected = useRef<{ again?(): void } | undefined>(undefined);
  useEffect(() => {
    const intercept = (event: MouseEvent): void => {
      if (event.type === "mousedown" && event.detail < 2) expected.current = undefined;
      if (!expected.current || event.detail < 2) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "mouseup" && event.detail === 2) expected.current.again?.();
    };
    const listening = new AbortController();
    for (const type of ["mousedown", "mouseup", "click"] as const) {
      addEventListener(type, intercept, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return (again) => expected.current = { again };
}
