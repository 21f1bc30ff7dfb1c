import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { EventName } from "../../core/names.ts";
import type { Excerpt, HandlerCall, Scene, TraceQuery } from "../wire.ts";
import { goTo, useInterest } from "./connection.ts";
import { Pager, usePaging } from "./pager.tsx";
import { TraceText } from "./trace_text.tsx";
import { Check } from "./widgets.tsx";

export function Trace(
  { scene, pass, page, shown }: {
    scene: Scene;
    pass: number;
    page?: Excerpt<HandlerCall>;
    shown: boolean;
  },
): JSX.Element {
  const [query, setQuery] = useState<TraceQuery>({ tracedOnly: false });
  const paging = usePaging();
  useInterest({ trace: shown ? { ...query, before: paging.ends.at(-1) } : undefined });
  useLayoutEffect(() => paging.setEnds([]), [scene, pass, query]);
  const names = useMemo(
    () => scene.nodes.map(({ name }, node) => <option key={node} value={node}>{name}</option>),
    [scene],
  );
  return (
    <>
      <div class="filters">
        <select
          aria-label="Node"
          onChange={({ currentTarget: { value } }) =>
            setQuery({ ...query, node: value ? Number(value) : undefined })}
        >
          <option value="">All nodes</option>
          {names}
        </select>
        <select
          aria-label="Event"
          onChange={({ currentTarget: { value } }) =>
            setQuery({ ...query, event: value as EventName || undefined })}
        >
          <option value="">All events</option>
          {Object.entries(scene.eventNames).map(([event, name]) => (
            <option key={event} value={event}>{name}</option>
          ))}
        </select>
        <Check
          label="Traced only"
          checked={query.tracedOnly}
          onChange={(tracedOnly) => setQuery({ ...query, tracedOnly })}
        />
      </div>
      <Pager paging={paging} page={page}>
        <div class="calls">
          {page?.items.map((call) => (
            <TraceText
              key={call.order}
              text={call.text}
              onGo={() => goTo(call)}
            />
          ))}
        </div>
        {page?.items.length === 0 && (
          <p class="empty">Each handler that runs appears here, with the calls it made.</p>
        )}
      </Pager>
    </>
  );
}
