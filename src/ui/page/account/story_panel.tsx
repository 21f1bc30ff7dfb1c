/**
 * The story beside the live view's map.
 *
 * @module
 */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Diagnosis } from "../../account.ts";
import type { RunUpdate } from "../../wire.ts";
import { goTo, send } from "../connection.ts";
import { Icon } from "../icons.tsx";
import { IconButton } from "../widgets.tsx";
import { Story, StoryTitle } from "./story.tsx";

export function StoryPanel(
  { diagnosis, live: { now, furthest } }: { diagnosis: Diagnosis; live: RunUpdate },
): JSX.Element {
  const [isOpen, setOpen] = useState(true);
  // A stall's story goes on past the pause, so the run may have yet to get there.
  const visit = (time: number): void =>
    void (time === furthest
      ? goTo({ time })
      : send({ type: "until", goal: { kind: "time", time } }));
  if (!isOpen) {
    return (
      <button type="button" class="story-opener" onClick={() => setOpen(true)}>
        <Icon name="warning" />Story
      </button>
    );
  }
  return (
    <section class="story" aria-label="Story">
      <header>
        <StoryTitle name={diagnosis.name} />
        <span class="spacer" />
        <IconButton icon="cross" label="Hide the story" onClick={() => setOpen(false)} />
      </header>
      <div class="account scroller" tabIndex={0}>
        <Story diagnosis={diagnosis} now={now} onGo={visit} />
        {diagnosis.name === "SILENCE" && (
          <p class="note">That is no mistake in a protocol that is meant to stop sending.</p>
        )}
      </div>
    </section>
  );
}
