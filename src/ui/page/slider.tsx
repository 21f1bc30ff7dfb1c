import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { MOST_LISTED } from "../spread.ts";
import { type Chooser, useChoice } from "./choice.ts";

const MOVING_KEYS = /^(Arrow|Page|Home$|End$)/;

interface SliderProps<Value> {
  label: string;
  /** What the run has: several if the nodes or links that it stands for differ. */
  values: Value[];
  /** From left to right. The present value is added in its place if it is not among them. */
  steps: Value[];
  describe(value: Value): string;
  /** What the steps are sorted by. Default: their value. */
  rank?(value: Value): number;
  onChange: Chooser<Value>;
}

export function Slider<Value>(props: SliderProps<Value>): JSX.Element {
  const { label, describe, onChange, rank = Number } = props;
  const inOrder = (all: Value[]): Value[] => [...new Set(all)].sort((a, b) => rank(a) - rank(b));
  const values = inOrder(props.values);
  const { held, hover, choose, drop } = useChoice(onChange);
  const [original] = useState(values[0]);
  /** Whether the press that is under way has made a choice. */
  const hasChosen = useRef(false);
  const shown = held?.value ?? values[0];
  const steps = inOrder([...props.steps, original, values[0], shown]);
  const differs = rank(values[0]) !== rank(values.at(-1)!);
  const list = values.slice(0, MOST_LISTED).map(describe).join(", ") +
    (values.length > MOST_LISTED ? ", …" : "");
  const isMixed = differs && !held;
  const commit = (input: HTMLInputElement): void => {
    hasChosen.current = true;
    choose(steps[input.valueAsNumber]);
  };
  const begin = (): void => void (hasChosen.current = false);
  // A handle that ends where it began raises no `change`, yet that value is new to some.
  const end = (input: HTMLInputElement): void => {
    if (hasChosen.current || steps[input.valueAsNumber] !== values[0]) return;
    if (differs) commit(input);
    else drop();
  };
  return (
    <label class={isMixed ? "slider mixed" : "slider"}>
      <span>{label}</span>
      <input
        type="range"
        max={steps.length - 1}
        value={steps.indexOf(shown)}
        aria-label={label}
        aria-valuetext={isMixed ? `differs: ${list}` : describe(shown)}
        onInput={({ currentTarget }) => hover(steps[currentTarget.valueAsNumber])}
        onChange={({ currentTarget }) => commit(currentTarget)}
        onPointerDown={begin}
        onKeyDown={begin}
        onPointerUp={({ currentTarget, button }) => button === 0 && end(currentTarget)}
        onKeyUp={({ currentTarget, key }) => MOVING_KEYS.test(key) && end(currentTarget)}
        onBlur={drop}
      />
      <output title={isMixed ? `${list}. Choose a value to give it to all.` : undefined}>
        {isMixed
          ? (
            <>
              differs <small>{list}</small>
            </>
          )
          : describe(shown)}
      </output>
    </label>
  );
}
