import { Folder } from "../c/harness.ts";

export const PAIR = 'compile = "p.py" host a { wan to b } host b { }';

/** Without the indentation that the test's own source gives it. */
export function dedent(source: string) {
  const margin = /\n( *)\S/.exec(source)?.[1].length ?? 0;
  return source.split("\n").slice(1).map((line) => line.slice(margin)).join("\n") + "\n";
}

/** A protocol whose `reboot_node` is `body`, from line 3. */
export function booting(body: string) {
  return `class Node:\n def reboot_node(self):\n${dedent(body).replace(/^/gm, "  ")}`;
}

export async function run(source: string, { files = {}, topology = PAIR, ...options } = {}) {
  using folder = new Folder({ "p.py": source, ...files });
  return await folder.run(topology, options);
}
