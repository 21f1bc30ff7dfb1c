import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { InputError } from "../../src/support/errors.ts";
import { parseTopology, type TopologyOptions } from "../../src/topology/mod.ts";

/** The smallest network that passes the checks. */
export const PAIR = "host a { wan to b }\nhost b { }\n";

/** Parses `text`, and gives the network's nodes by name and the first line of each warning. */
export function parse(text: string, options: TopologyOptions = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message.split("\n")[0]);
  const network = parseTopology(text, { file: "T", onWarning, ...options });
  const named = Object.fromEntries(network.nodes.map((node) => [node.name, node]));
  return { ...network, network, named, warnings };
}

/** The message of the InputError that `action` must throw. */
export function messageOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  assert.fail("nothing was refused");
}

/** Asserts that `text` is refused with a message like `expected`. */
export function refuses(text: string, expected: RegExp, options?: TopologyOptions) {
  assert.match(messageOf(() => parse(text, options)), expected);
}

/** A temporary folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = Deno.makeTempDirSync();
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }
  return {
    path: (name: string) => join(folder, name),
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}
