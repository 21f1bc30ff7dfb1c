/**
 * Small controls that several parts share.
 *
 * @module
 */
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Chooser, useChoice } from "./choice.ts";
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
  { label, checked, onChange }: { label: string; checked: boolean; onChange: Chooser<boolean> },
): JSX.Element {
  const { held, choose } = useChoice(onChange);
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={held?.value ?? checked}
        onChange={({ currentTarget }) => choose(currentTarget.checked)}
      />
      {label}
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
