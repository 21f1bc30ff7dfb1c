/**
 * `denet examples`: lists the examples, or copies one.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import * as posix from "../../support/posix_path.ts";
import { didYouMean } from "../../support/suggest.ts";
import { editorSupport } from "../project/editor_support.ts";
import { type Files, readFolder } from "../../support/folders.ts";
import { writeProject } from "../project/project.ts";
import { parseArguments, UsageError } from "../settings/arguments.ts";
import type { Terminal } from "../terminal/terminal.ts";

const HELP = `Usage: denet examples [NAME [FOLDER]]

Lists the examples, or copies one into FOLDER with settings for editors. The folder is named after
the example unless you name it. Nothing is overwritten.
`;

/** By cnet's custom, a topology's name is in capitals and has no suffix. */
const TOPOLOGY_NAME = /^[A-Z][A-Z\d_-]*$/;

interface Example {
  sources: Files;
  /** The one named after the folder comes first. */
  topologies: string[];
}

/** Each folder that holds a topology, by its path: TypeScript's first, then `c/...`. */
function readExamples(): Map<string, Example> {
  const files = readFolder(new URL("../../../topologies/", import.meta.url));
  const paths = files.keys().filter((path) => TOPOLOGY_NAME.test(posix.basename(path)));
  const groups = [...Map.groupBy(paths, posix.dirname)];
  groups.sort(([a], [b]) => Number(a.includes("/")) - Number(b.includes("/")));
  return new Map(groups.map(([name, group]) => {
    const own = [...files].filter(([path]) => path.startsWith(`${name}/`));
    const sources = new Map(own.map(([path, text]) => [path.slice(name.length + 1), text]));
    const rank = (file: string): number => file.toLowerCase() === posix.basename(name) ? 0 : 1;
    const topologies = group.map((path) => posix.basename(path)).sort((a, b) => rank(a) - rank(b));
    return [name, { sources, topologies }];
  }));
}

function listing(examples: Map<string, Example>): string {
  const width = Math.max(...examples.keys().map((name) => name.length));
  const lines = [...examples].flatMap(([name, { sources, topologies }]) =>
    topologies.map((topology, index) => {
      const summary = /^\/\/ *(.*)/m.exec(sources.get(topology)!)?.[1] ?? "";
      const [label, text] = index === 0 ? [name, summary] : ["", `${topology}: ${summary}`];
      return `${label.padEnd(width)}  ${text}\n`;
    })
  );
  return `${lines.join("")}\nTo copy one: denet examples NAME [FOLDER]\n`;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, [{ name: "help", letters: "h" }]);
  const [name, folder, ...others] = given.operands;
  if (others.length > 0) throw new UsageError("examples takes one name and one folder at most");
  const examples = readExamples();
  if (given.has("help") || name === undefined) {
    terminal.out(given.has("help") ? HELP : listing(examples));
    return 0;
  }
  const key = name.toLowerCase().replaceAll("\\", "/").replace(/\/$/, "");
  const example = examples.get(key) ?? examples.get(`c/${key}`);
  if (!example) {
    const hint = didYouMean(name, examples.keys()) || '; "denet examples" lists them';
    throw new InputError(`there is no example "${name}"${hint}`);
  }
  const { sources, topologies: [topology] } = example;
  const project = { sources, support: await editorSupport(sources, topology), topology };
  writeProject(project, folder || key.replaceAll("/", "-"), terminal);
  return 0;
}
