import type { FrameField } from "../../core/records.ts";

const ACKNOWLEDGEMENT = /(^|[^a-z])n?ack/i;

/** One may be made from the frame that it answers, and still have a message's bytes. */
export function isAcknowledgement(fields: FrameField[] = []): boolean {
  return fields.some(({ encoding, text }) => encoding === "named" && ACKNOWLEDGEMENT.test(text));
}
