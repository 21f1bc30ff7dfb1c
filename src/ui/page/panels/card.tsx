import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { RunUpdate, Scene } from "../../wire.ts";
import { Icon, type IconName } from "../icons.tsx";
import type { Playback } from "../playback.ts";
import type { Subject } from "../subject.ts";
import { IconButton } from "../widgets.tsx";

/** What every panel is given. */
export interface PanelProps {
  scene: Scene;
  live: RunUpdate;
  playback: Playback;
  onOpen(subject: Subject): void;
  onClose?(): void;
}

interface CardProps {
  icon: IconName;
  title: string;
  /** Shown after the title. */
  status?: ComponentChildren;
  actions?: ComponentChildren;
  onClose?(): void;
  children: ComponentChildren;
}

export function Card({ icon, title, status, actions, onClose, children }: CardProps): JSX.Element {
  const card = useRef<HTMLElement>(null);
  useEffect(() => void card.current!.scrollIntoView({ block: "nearest", inline: "nearest" }), []);
  return (
    <section class="card" aria-label={title} ref={card}>
      <header>
        <Icon name={icon} />
        <h2>{title}</h2>
        {status}
        <span class="spacer" />
        {actions}
        {onClose && <IconButton icon="cross" label="Close" onClick={onClose} />}
      </header>
      {children}
    </section>
  );
}
