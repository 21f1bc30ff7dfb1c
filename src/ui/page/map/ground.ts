/**
 * What lies under the network: its bounds, colour, picture and grid.
 *
 * @module
 */
import type { Scene } from "../../wire.ts";
import { cssColour } from "../theme.ts";
import type { Box } from "./geometry.ts";
import type { Picture } from "./picture.ts";

/** A finer grid than this, in pixels, would only be grey. */
const FINEST_GRID = 6;

/** Where the map's image lies, in metres: centred, a pixel to each `mapscale`. */
export function imageBox({ map }: Scene, image: HTMLImageElement): Box {
  const [width, height] = [image.width * map.scale, image.height * map.scale];
  const [left, top] = [Math.max(0, map.width - width) / 2, Math.max(0, map.height - height) / 2];
  return { left, top, right: left + width, bottom: top + height };
}

function traceGrid({ pen, geometry, width, height }: Picture): void {
  const { origin, scale, scene: { map } } = geometry;
  const side = (map.hex || map.grid) * scale;
  if (side < FINEST_GRID) return;
  const [across, down] = map.hex ? [3 * side, Math.sqrt(3) * side] : [side, side];
  const [left, top] = [origin.x % across - across, origin.y % down - down];
  if (!map.hex) {
    for (let x = left; x < width; x += side) pen.rect(x, -1, 0, height + 2);
    for (let y = top; y < height; y += side) pen.rect(-1, y, width + 2, 0);
    return;
  }
  for (let x = left; x < width; x += across) {
    for (let y = top - down; y < height + down; y += down) {
      for (const edge of [y, y + down]) {
        pen.moveTo(x, y + down / 2);
        pen.lineTo(x + side / 2, edge);
        pen.lineTo(x + 1.5 * side, edge);
        pen.lineTo(x + 2 * side, y + down / 2);
      }
      pen.lineTo(x + across, y + down / 2);
    }
  }
}

export function drawGround(picture: Picture): void {
  const { pen, geometry, theme, image, width, height } = picture;
  const { scene, origin, scale } = geometry;
  const { map } = scene;
  const pattern = image && scene.backdrop === "tile" ? pen.createPattern(image, "repeat") : null;
  if (map.colour || pattern) {
    pattern?.setTransform(new DOMMatrix().translate(origin.x, origin.y));
    pen.fillStyle = pattern ?? cssColour(map.colour!);
    pen.fillRect(0, 0, width, height);
  } else if (image) {
    const { left, top, right, bottom } = imageBox(scene, image);
    const { x, y } = geometry.toScreen({ x: left, y: top });
    pen.drawImage(image, x, y, (right - left) * scale, (bottom - top) * scale);
  }
  pen.lineWidth = 1;
  pen.strokeStyle = theme.line;
  pen.beginPath();
  traceGrid(picture);
  pen.stroke();
  if (!scene.nodes.some(({ type }) => type === "mobile")) return;
  pen.strokeStyle = theme.wire;
  pen.strokeRect(origin.x, origin.y, map.width * scale, map.height * scale);
}
