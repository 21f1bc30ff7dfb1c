/**
 * The options of a simulation. cnet's letters keep their meanings.
 *
 * @module
 */
import { exists } from "../../support/files.ts";
import { parsePeriod } from "../../support/period.ts";
import type { Option } from "./arguments.ts";

/** cnet 2.0's `-e` was a flag, and its `-E` took a number; 3.0 swapped them. */
const oldCorruptionFlag: Option["alternative"] = (candidate = "") => {
  const isPeriod = /^\d/.test(candidate) && (parsePeriod(candidate) || !exists(candidate));
  return isPeriod ? undefined : "report-corruption";
};
const oldEventLimit: Option["alternative"] = (candidate = "", operandFollows) =>
  /^\d+$/.test(candidate) && operandFollows() ? "events" : undefined;

/** What is simulated. Experiments take these too. */
// deno-fmt-ignore
export const NETWORK_OPTIONS: Option[] = [
  { name: "random", letters: "r", value: "N", last: true, help: "a random network of N hosts in place of a file" },
  { name: "compile", letters: "C", value: "STRING", help: "the protocol of nodes that name none" },
  { name: "protocol", value: "STRING", help: "the protocol of every node, whatever the topology says" },
  { name: "set", value: "NAME=VALUE", help: "override an attribute everywhere" },
  { name: "define", letters: "D", value: "NAME[=VALUE]", help: "define a macro for the topology and protocols" },
  { name: "undefine", letters: "U", value: "NAME", help: "undefine a macro" },
  { name: "include", letters: "I", value: "FOLDER", help: "also look here for included files" },
  { name: "path", letters: "P", value: "PATH", help: "add folders to CNETPATH" },
  { name: "reboot-function", letters: "R", value: "NAME", help: "the protocol's entry point" },
  { name: "extension", letters: "x", value: "STRING", help: "load a module that all nodes share" },
  { name: "application", letters: "A", value: "STRING", help: "replace the application layer" },
  { name: "unbuffered", letters: "B", help: "links refuse a frame while they are busy" },
  { name: "dialect", value: "1.7|2.0|3", help: "the generation of cnet that C is written for" },
  { name: "profile", value: "NAME", help: "the models: standard, 3.4, 2.0, 1.7 or labs" },
  { name: "gaps", value: "KIND", help: "gaps between messages: clustered or exponential" },
  { name: "report-corruption", letters: "E", alternative: oldEventLimit, help: "reading a corrupted frame is an error" },
  { name: "any-order", letters: "Q", help: "accept duplicate and out-of-order messages" },
  { name: "node-count", letters: "N", help: "tell protocols how many nodes there are" },
  { name: "equal-clocks", letters: "c", help: "no skew between wall clocks" },
  { name: "start-time", value: "DATE", help: "the wall clock at the start: an ISO date, or now" },
  { name: "allow", value: "GRANT", help: 'give protocols a permission, as in "read=/data"' },
  { name: "sandbox", help: "confine an untrusted topology to its own folder" },
  { name: "forbid", value: "LIST", help: "short cuts that are failures: direct, reliable, shared, files" },
  { name: "sanitize", help: "stop at C's first memory mistake" },
  { name: "fill", value: "BYTE", help: "with memory checked, start C's variables and blocks as this byte" },
];

/** How a run goes. Experiments take these too. */
// deno-fmt-ignore
export const COURSE_OPTIONS: Option[] = [
  { name: "end", letters: "e", value: "PERIOD", alternative: oldCorruptionFlag, help: "stop after 90s, 5m, 2h, or 1000e (events)" },
  { name: "minutes", letters: "M", value: "N", help: "stop after N simulated minutes" },
  { name: "events", value: "N" },
  { name: "execution-duration", value: "PERIOD" },
  { name: "seed", letters: "S", value: "N", help: "the random seed (default 0)" },
  { name: "period", letters: "f", value: "PERIOD", help: "raise a periodic event, and print statistics with -s" },
  { name: "at", value: "CONTROL", help: 'act during the run, as in "5s sever Perth Sydney"' },
  { name: "script", value: "FILE", help: "a file of such controls, one to a line" },
  { name: "max-memory", value: "MB", help: "stop a run that holds more memory (default 4096)" },
];

/** Each says where a run ends, and the last one given counts. */
export const HORIZON_OPTIONS = ["end", "minutes", "events", "execution-duration"];

// deno-fmt-ignore
const RUN_OPTIONS: Option[] = [
  { name: "headless", letters: "WX", help: "no live view" },
  { name: "fast", letters: "T", help: "run as fast as possible; -T FILE also traces" },
  { name: "batch", letters: "G", help: "the same as -W -T -g -q -z" },
  { name: "time-limit", letters: "m", value: "MINUTES", help: "stop after this much real time (5 without -e)" },
  { name: "inspect-brk", help: "wait for VS Code or Chrome, to set breakpoints in TypeScript" },
  { name: "inspect-port", value: "N", help: "the port for that debugger (default 9229)" },
  { name: "watch", help: "run again, with no live view, whenever a source is saved" },
  { name: "workers", value: "PLACEMENT", help: "per-node or per-scope" },
];

// deno-fmt-ignore
const OUTPUT_OPTIONS: Option[] = [
  { name: "statistics", letters: "s", help: "print statistics" },
  { name: "zeros", letters: "z", help: "print statistics, zeros included" },
  { name: "incremental", letters: "i", help: "print the change since the last statistics" },
  { name: "json", help: "print statistics as a line of JSON" },
  { name: "tables", help: "print tables of flows, links and measurements at the end" },
  { name: "trace", letters: "t", help: "trace every event and call on standard error" },
  { name: "timeline", help: "trace in plain words, with names, fields, fates and lines" },
  { name: "output", letters: "o", value: "PATTERN", help: "copy each node's text to a file (%n name, %i number)" },
  { name: "pcap", value: "FILE", help: "capture every frame, as pcapng for Wireshark" },
  { name: "dissector", value: "FILE", help: "with --pcap, write a Lua script that shows the frames' fields" },
  { name: "report", value: "FILE", help: "write a web page with the run's charts and sequence diagram" },
  { name: "csv", value: "FILE", help: "write the statistics and measurements of each period" },
  { name: "stats-csv", value: "FILE", help: "write running totals in the columns of the Python labs" },
  { name: "stats-period", value: "PERIOD", help: "the time between those rows (default 10s)" },
  { name: "node-output", value: "FILE", help: "write all nodes' text to one file, each line numbered by node" },
  { name: "silent-nodes", help: "hide the nodes' text, from --node-output too" },
  { name: "echo", help: "show the nodes' text on standard error" },
  { name: "quiet", letters: "q", help: "hide the nodes' text and progress" },
  { name: "verbose", letters: "vd", help: "say more about what is happening" },
  { name: "max-output", value: "MB", help: "stop a run that writes more to files (default 4096)" },
];

// deno-fmt-ignore
const VIEW_OPTIONS: Option[] = [
  { name: "ui", help: "serve the live view even without a terminal" },
  { name: "no-open", help: "do not open a browser" },
  { name: "port", value: "N", help: "serve on this port (default: any free one)" },
  { name: "pause-at", value: "TIME", help: "open it paused at this time, or just before an earlier error" },
  { name: "go", letters: "g", help: "start running at once" },
  { name: "update", letters: "u", value: "PERIOD", help: "the period of the updateGui event (default 1s)" },
  { name: "open-windows", letters: "O", help: "open the nodes' panels" },
];

// deno-fmt-ignore
const OTHER_OPTIONS: Option[] = [
  { name: "print", letters: "p", help: "print the topology and stop" },
  { name: "no-run", letters: "n", help: "build the protocols and stop" },
  { name: "objects", letters: "J", help: "compile each operand to object files and stop" },
  { name: "help", letters: "h", help: "show the commands and the common options" },
  { name: "version", help: "show the version" },
  { name: "gui-script", letters: "F", value: "FILE" },
  { name: "traditional", letters: "k" },
  { name: "physical-layer", value: "STRING" },
];

/** The options, by their topics in `denet help`. */
export const OPTION_GROUPS: { topic: string; title: string; options: Option[] }[] = [
  { topic: "network", title: "The network", options: NETWORK_OPTIONS },
  { topic: "run", title: "The run", options: [...COURSE_OPTIONS, ...RUN_OPTIONS] },
  { topic: "output", title: "Output", options: OUTPUT_OPTIONS },
  { topic: "view", title: "The live view", options: VIEW_OPTIONS },
  { topic: "other", title: "Other", options: OTHER_OPTIONS },
];

export const ALL_OPTIONS: Option[] = OPTION_GROUPS.flatMap(({ options }) => options);
