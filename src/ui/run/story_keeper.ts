import { reason } from "../../support/errors.ts";
import type { LiveStory } from "../account.ts";

/** Holds the story of the present run, which is worked out while the page is in use. */
export class StoryKeeper {
  told?: LiveStory;
  #wanted = new AbortController();
  /** One search waits for the last, so that quick rebuilds do not pile them up. */
  #search: Promise<void> = Promise.resolve();

  constructor(readonly onTold: () => void) {}

  seek(tell: (signal: AbortSignal) => Promise<LiveStory | undefined>): void {
    this.forget();
    const { signal } = this.#wanted;
    this.#search = this.#search.then(async () => {
      if (signal.aborted) return;
      const story = await tell(signal).catch((error) => ({
        obstacle: `This run could not be checked: ${reason(error)}.`,
      }));
      if (signal.aborted || !story) return;
      this.told = story;
      this.onTold();
    });
  }

  /** The run has changed, so one that is still being worked out is not wanted either. */
  forget(): void {
    this.told = undefined;
    this.#wanted.abort();
    this.#wanted = new AbortController();
  }
}
