import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { EventName } from "../../core/names.ts";
import type { Scene } from "../wire.ts";

/** What is left out means any. */
export interface HandlerFilter {
  node?: number;
  event?: EventName;
}

interface HandlerChoiceProps {
  scene: Scene;
  filter: HandlerFilter;
  /** For each of the two lists, its label and what it calls no choice. */
  words: Record<keyof HandlerFilter, [label: string, any: string]>;
  onChange(filter: HandlerFilter): void;
}

/** A list of the nodes, and one of the events. */
export function HandlerChoice({ scene, filter, words, onChange }: HandlerChoiceProps): JSX.Element {
  const names = useMemo(
    () => scene.nodes.map(({ name }, node) => <option key={node} value={node}>{name}</option>),
    [scene],
  );
  return (
    <>
      <select
        aria-label={words.node[0]}
        value={filter.node ?? ""}
        onChange={({ currentTarget: { value } }) =>
          onChange({ ...filter, node: value ? Number(value) : undefined })}
      >
        <option value="">{words.node[1]}</option>
        {names}
      </select>
      <select
        aria-label={words.event[0]}
        value={filter.event ?? ""}
        onChange={({ currentTarget: { value } }) =>
          onChange({ ...filter, event: value as EventName || undefined })}
      >
        <option value="">{words.event[1]}</option>
        {Object.entries(scene.eventNames).map(([event, name]) => (
          <option key={event} value={event}>{name}</option>
        ))}
      </select>
    </>
  );
}
