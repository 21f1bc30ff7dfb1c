import { InputError } from "../support/errors.ts";
import { readText } from "../support/text.ts";
import { buildNetwork } from "./build.ts";
import { readLabsInto } from "./json/labs.ts";
import { startsAsJson } from "./json/syntax.ts";
import { LIMITS } from "./limits.ts";
import type { Network } from "./network.ts";
import type { TopologyOptions } from "./options.ts";
import { parseInto } from "./parser/parser.ts";
import { preprocess } from "./preprocess/preprocess.ts";
import { SourceFile, warner } from "./text/source.ts";

/**
 * The checked network that `text` describes, in cnet's language or as the labs' JSON. A mistake is
 * thrown as an {@link InputError}.
 *
 * ```ts
 * const network = parseTopology("host a { wan to b }  host b { }");
 * console.log(network.nodes[0].links[0].bandwidth); // 56000
 * ```
 */
export function parseTopology(text: string, options: TopologyOptions = {}): Network {
  const name = options.file ?? "topology";
  if (text.length > LIMITS.text) {
    throw new InputError(`${name} is larger than the limit of ${LIMITS.text / 2 ** 20} MB`);
  }
  const warn = warner(options.onWarning);
  const file = new SourceFile(name, text);
  if (startsAsJson(file.text)) return buildNetwork(file, options, warn, readLabsInto);
  const source = preprocess(file, options, warn);
  return buildNetwork(source, options, warn, (draft) => parseInto(draft, options));
}

/** Like {@link parseTopology}, for the file at `path`. */
export function readTopology(path: string, options: TopologyOptions = {}): Network {
  return parseTopology(readText(path), { ...options, file: options.file ?? path });
}
