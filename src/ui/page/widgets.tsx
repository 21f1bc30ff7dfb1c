/**
 * Small controls that several parts share.
 *
 * @module
 */
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./icons.tsx";

interface IconButtonProps {
  icon: IconName;
  label: string;
  shortcut?: string;
  pressed?: boolean;
  onClick(): void;
}

export function IconButton(
  { icon, label, shortcut, pressed, onClick }: IconButtonProps,
): JSX.Element {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button
      type="button"
      class="bare"
      aria-label={label}
      aria-pressed={pressed}
      title={title}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

/** The attributes that make any element a button for going to a moment, if that can be done. */
export function goingBy(onGo: (() => void) | undefined): object | undefined {
  return onGo && {
    role: "button",
    tabindex: 0,
    onClick: onGo,
    onKeyDown: ({ key }: KeyboardEvent) => (key === "Enter" || key === " ") && onGo(),
  };
}

export function Tabs<Name extends string>(
  { names, current, onChoose }: {
    names: readonly Name[];
    current: Name;
    onChoose(name: NoInfer<Name>): void;
  },
): JSX.Element {
  return (
    <div class="tabs" role="tablist">
      {names.map((name) => (
        <button
          type="button"
          key={name}
          role="tab"
          aria-selected={name === current}
          onClick={() => onChoose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function Check(
  { label, checked, onChange }: { label: string; checked: boolean; onChange(on: boolean): void },
): JSX.Element {
  const [shown, show] = useEcho(checked);
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={shown}
        onChange={({ currentTarget }) => {
          show(currentTarget.checked);
          onChange(currentTarget.checked);
        }}
      />
      {label}
    </label>
  );
}

/** For this long after a choice, what the server sends may be the echo of an earlier one. */
const ECHO_MS = 1000;

/** A value from the server, which the user's choice stands in for until it next changes. */
function useEcho<Value>(value: Value): [Value, (value: Value) => void] {
  const [shown, show] = useState(value);
  const chosenAt = useRef(-Infinity);
  useLayoutEffect(() => {
    const since = chosenAt.current;
    const wait = since + ECHO_MS - performance.now();
    if (wait <= 0) return show(value);
    const timer = setTimeout(() => chosenAt.current === since && show(value), wait);
    return () => clearTimeout(timer);
  }, [value]);
  const choose = (choice: Value): void => {
    chosenAt.current = performance.now();
    show(choice);
  };
  return [shown, choose];
}

interface SliderProps {
  label: string;
  value: number;
  /** From left to right. The present value is added in its place if it is not among them. */
  steps: number[];
  describe(value: number): string;
  /** What the steps are sorted by. Default: their value. */
  rank?(value: number): number;
  onChange(value: number): void;
}

export function Slider(props: SliderProps): JSX.Element {
  const { label, value, describe, onChange, rank = (step) => step } = props;
  const [shown, show] = useEcho(value);
  const [original] = useState(value);
  const steps = [...new Set([...props.steps, original, value, shown])].sort((a, b) =>
    rank(a) - rank(b)
  );
  return (
    <label class="slider">
      <span>{label}</span>
      <input
        type="range"
        max={steps.length - 1}
        value={steps.indexOf(shown)}
        aria-label={label}
        aria-valuetext={describe(shown)}
        onInput={({ currentTarget }) => show(steps[currentTarget.valueAsNumber])}
        onChange={({ currentTarget }) => onChange(steps[currentTarget.valueAsNumber])}
      />
      <output>{describe(shown)}</output>
    </label>
  );
}

interface MenuProps {
  label: string;
  icon?: IconName;
  /** Show only the arrow. */
  bare?: boolean;
  children: ComponentChildren;
}

/** A button that opens a list of others. */
export function Menu(
  { label, icon, bare, children }: MenuProps,
): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const open = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const menu = list.current!;
    menu.showPopover();
    const { top, bottom, right } = currentTarget.getBoundingClientRect();
    const fitsBelow = bottom + menu.offsetHeight + 8 < innerHeight;
    menu.style.top = `${fitsBelow ? bottom + 4 : top - menu.offsetHeight - 4}px`;
    menu.style.left = `${Math.max(4, right - menu.offsetWidth)}px`;
  };
  return (
    <>
      <button type="button" aria-haspopup="true" aria-label={label} onClick={open}>
        {icon && <Icon name={icon} />}
        {!bare && label}
        <Icon name="down" />
      </button>
      <div class="menu" popover="auto" ref={list} onClick={() => list.current!.hidePopover()}>
        {children}
      </div>
    </>
  );
}

/** A table whose first row and first column are headings. */
export function Table({ rows: [head, ...body] }: { rows: ComponentChildren[][] }): JSX.Element {
  return (
    <table class="figures">
      <thead>
        <tr>{head.map((cell, index) => <th key={index} scope="col">{cell}</th>)}</tr>
      </thead>
      <tbody>
        {body.map(([name, ...cells], index) => (
          <tr key={index}>
            <th scope="row">{name}</th>
            {cells.map((cell, index) => <td key={index}>{cell}</td>)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The size of an element's content, kept up to date. */
export function useSize(ref: RefObject<Element | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect: { width, height } }]) => {
      if (width > 0) setSize({ width, height });
    });
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Calls the handler for a key, unless the key is meant for the control that has the focus. */
export function useShortcuts(handlers: Record<string, () => void>): void {
  const latest = useRef(handlers);
  latest.current = handlers;
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const { key, ctrlKey, metaKey, altKey } = event;
      const owners = "input, select, dialog" +
        ([" ", "Enter"].includes(key) ? ", button, a, [role=button]" : "");
      if (ctrlKey || metaKey || altKey || (event.target as Element).closest(owners)) return;
      if (!Object.hasOwn(latest.current, key)) return;
      event.preventDefault();
      latest.current[key]();
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
