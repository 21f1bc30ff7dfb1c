/**
 * The only state that a control has: a choice on its way to the run.
 *
 * @module
 */
import { useState } from "preact/hooks";

/** The promise, if any, resolves when the page shows what came of the choice. */
export type Chooser<Value> = (value: Value) => Promise<unknown> | void;

interface Choice<Value> {
  /** Absent when the run's own value is to be shown. */
  held?: { value: Value; isSent: boolean };
  /** Shows a value that is not yet chosen, as during a drag. */
  hover(value: Value): void;
  choose(value: Value): void;
  drop(): void;
}

export function useChoice<Value>(onChoose: Chooser<Value>): Choice<Value> {
  const [held, hold] = useState<Choice<Value>["held"]>();
  return {
    held,
    hover: (value) => hold({ value, isSent: false }),
    async choose(value): Promise<void> {
      const sent = { value, isSent: true };
      hold(sent);
      await onChoose(value);
      hold((latest) => latest === sent ? undefined : latest);
    },
    drop: () => hold((latest) => latest?.isSent ? latest : undefined),
  };
}
