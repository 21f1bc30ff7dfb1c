/**
 * What it costs to look at a run, against the same run unseen: `deno task bench:looking [ROUNDS]`.
 *
 * @module
 */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { alternate, DENET, measure } from "./measure.ts";

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const GO_BACK_N = ["-e100000e", path("../topologies/gobackn/GOBACKN")];
const HOSTS = 320;

/** A ring in which every host names all of them in `sendto`. */
function manyFlows(): string {
  const names = Array.from({ length: HOSTS }, (_, host) => `h${host}`);
  return [
    `maxmessagesize = 100bytes sendto = "${names.join(" ")}"`,
    ...names.map((name, host) => `host ${name} { wan to ${names[(host + 1) % HOSTS]} }`),
  ].join("\n");
}

const CASES: [name: string, run: string[], more: string[]][] = [
  ["`-t` on GOBACKN, 100,000 events", GO_BACK_N, ["-t"]],
  ["`--report` on the same", GO_BACK_N, ["--report", "run.html"]],
  [
    "`--csv` with 102,080 flows, 10 s",
    ["-e10s", "--protocol", path("protocols/direct.ts"), "FLOWS"],
    ["--csv", "run.csv"],
  ],
];

const folder = Deno.makeTempDirSync();
try {
  Deno.writeTextFileSync(join(folder, "FLOWS"), manyFlows());
  console.log("| Option | Plain run | With it | Ratio |\n|---|---|---|---|");
  for (const [name, run, more] of CASES) {
    const commands = [[], more].map((words) => [...DENET, "-WTq", "-S1", ...words, ...run]);
    await measure(commands[1], folder);
    const [plain, seen] = await alternate(commands, folder, Number(Deno.args[0] ?? 5));
    const times = [plain, seen].map(({ seconds }) => `${seconds.toFixed(2)} s`);
    console.log(`| ${[name, ...times, (seen.seconds / plain.seconds).toFixed(1)].join(" | ")} |`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
