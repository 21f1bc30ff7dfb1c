import { type Colour, legible } from "../../../drawing/palette.ts";
import type { Frame } from "../../wire.ts";
import { cssColour } from "../theme.ts";

/** A canvas reads any CSS colour, and gives it back as `#rrggbb` unless it is see-through. */
const pen = document.createElement("canvas").getContext("2d")!;

/** That of its first field, if its protocol drew it. */
export function frameColour({ fields }: Frame): Colour | undefined {
  if (!fields?.length) return undefined;
  pen.fillStyle = cssColour(fields[0].colour);
  return pen.fillStyle.startsWith("#") ? legible(pen.fillStyle) : undefined;
}
