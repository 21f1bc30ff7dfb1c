import type { JSX } from "preact";
import type { Journey } from "../../wire.ts";
import { IconButton } from "../widgets.tsx";

/** Says what is highlighted, and how far that can be trusted. */
export function JourneyCaption(
  { journey: { title, summary, caveats }, onClose }: { journey: Journey; onClose(): void },
): JSX.Element {
  return (
    <section class="journey" aria-label="Journey">
      <div role="status">
        <p>
          <b>{title}</b>
          {summary && `: ${summary}`}
        </p>
        {caveats.length > 0 && <p class="note">{caveats.join(" ")}</p>}
      </div>
      <IconButton icon="cross" label="Stop following" onClick={onClose} />
    </section>
  );
}
