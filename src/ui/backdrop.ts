/**
 * The picture behind the map.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import type { BuildOptions } from "../protocol/binding.ts";
import { resolve } from "../support/path.ts";
import type { MapAttributes } from "../topology/mod.ts";

const LARGEST_IMAGE = 32 * 2 ** 20;
const SIGNATURES: [RegExp, string][] = [
  [/^GIF8[79]a/, "image/gif"],
  [/^\x89PNG/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
];

export interface Backdrop {
  use: "image" | "tile";
  mediaType: string;
  bytes: Uint8Array<ArrayBuffer>;
}

type Search = Pick<BuildOptions, "folders" | "libraryFolders" | "onRead">;

/** A topology can name any file, so only those that hold a picture are taken. */
function readImage(path: string, search: Search): Omit<Backdrop, "use"> | undefined {
  try {
    const { isFile, size } = Deno.statSync(path);
    if (!isFile || size > LARGEST_IMAGE) return undefined;
    search.onRead(path);
    const bytes = Deno.readFileSync(path);
    const start = Buffer.from(bytes.subarray(0, 12)).toString("latin1");
    const mediaType = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
    return mediaType ? { mediaType, bytes } : undefined;
  } catch {
    return undefined;
  }
}

/** A colour beats an image, which beats a tile. Topologies name cnet's stock images, so none need exist. */
export function findBackdrop(map: MapAttributes, search: Search): Backdrop | undefined {
  if (map.colour) return undefined;
  for (const use of ["image", "tile"] as const) {
    for (const folder of [...search.folders, ...search.libraryFolders]) {
      const image = map[use] && readImage(resolve(folder, map[use]), search);
      if (image) return { use, ...image };
    }
  }
}
