import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Excerpt, HandlerCall, Scene, TraceQuery } from "../wire.ts";
import { goTo, useInterest } from "./connection.ts";
import { HandlerChoice } from "./handler_choice.tsx";
import { Pager, usePaging } from "./pager.tsx";
import { carryFilter, useSelection } from "./selection.ts";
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
  const [query, setQuery] = useSelection<TraceQuery>(
    scene,
    () => ({ tracedOnly: false }),
    carryFilter,
  );
  const paging = usePaging();
  useInterest({ trace: shown ? { ...query, before: paging.ends.at(-1) } : undefined });
  useLayoutEffect(() => paging.setEnds([]), [scene, pass, query]);
  return (
    <>
      <div class="filters">
        <HandlerChoice
          scene={scene}
          filter={query}
          words={{ node: ["Node", "All nodes"], event: ["Event", "All events"] }}
          onChange={(filter) => setQuery({ ...query, ...filter })}
        />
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
