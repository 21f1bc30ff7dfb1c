import type { Finding } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story/story.ts";
import { sentenceOf } from "../../experiment/check/verdict_text.ts";
import type { Diagnosis } from "../../ui/account.ts";

/** A finding and its story, ready for a page to show. */
export function diagnosisOf({ name, time, place }: Finding, story: Story): Diagnosis {
  return {
    name,
    time,
    paragraphs: [story.sentence, ...story.remarks ?? []].map(sentenceOf),
    timeline: story.timeline.map(({ time, text }) => ({ time, text })),
    places: [story.place ?? place ?? [], story.otherPlaces ?? []].flat(),
  };
}
