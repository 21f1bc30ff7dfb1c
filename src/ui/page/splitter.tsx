import type { JSX } from "preact";

const [LEAST, MOST] = [15, 80];

/** A border that can be dragged. It sets the share of the element after it, as `--x` or `--y`. */
export function Splitter({ axis }: { axis: "x" | "y" }): JSX.Element {
  const drag = (event: PointerEvent & { currentTarget: HTMLElement }): void => {
    const { currentTarget, pointerId, clientX, clientY } = event;
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const parent = currentTarget.parentElement!;
    const { right, bottom, width, height } = parent.getBoundingClientRect();
    const share = 100 * (axis === "x" ? (right - clientX) / width : (bottom - clientY) / height);
    parent.style.setProperty(`--${axis}`, `${Math.max(LEAST, Math.min(MOST, share))}%`);
  };
  return (
    <div
      class={`splitter ${axis}`}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={drag}
    />
  );
}
