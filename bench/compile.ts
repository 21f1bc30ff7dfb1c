/**
 * Times the waits of someone who writes a protocol: `deno task bench:compile [ROUNDS]`. With
 * `CNET_BIN`, cnet does the same where it can.
 *
 * @module
 */
import { cpSync, globSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CNET, DENET, measure, median } from "./measure.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SEVEN = ["flood", "logging", "routing", "stopwait", "timers", "window", "wlan"];
const SHORT_RUN = ["-W", "-T", "-q", "-s", "-e", "10s"];
/** How long the user thinks before each edit. The compiler is warmed up before the first. */
const [FIRST_PAUSE_MS, PAUSE_MS] = [4000, 700];
const rounds = Number(Deno.args[0] ?? 3);

const scratch = Deno.makeTempDirSync();
const times = new Map<string, number[][]>();
let edits = 0;

function note(step: string, column: number, seconds: number): void {
  times.getOrInsert(step, [[], []])[column].push(seconds);
}

/**
 * The workload `stopwait`, the TypeScript example, and seven workloads as one program.
 * The cache starts empty.
 */
function newProject(): string {
  const folder = Deno.makeTempDirSync({ dir: scratch });
  Deno.env.set("DENET_CACHE", join(folder, "cache"));
  cpSync(join(ROOT, "bench", "workloads", "stopwait"), folder, { recursive: true });
  cpSync(join(ROOT, "topologies", "stopandwait"), join(folder, "script"), { recursive: true });
  const sources = globSync(join(ROOT, "bench", "workloads", `{${SEVEN}}`, "*.c"));
  const names = sources.sort().map((path, index) => {
    const entry = index === 0 ? "reboot_node" : `reboot_${index}`;
    const source = Deno.readTextFileSync(path).replace("reboot_node", entry);
    Deno.writeTextFileSync(join(folder, `part${index}.c`), source);
    return `part${index}.c`;
  });
  const topology = `compile = "${names.join(" ")}"\nhost a { wan to b } host b { }\n`;
  Deno.writeTextFileSync(join(folder, "SEVEN"), topology);
  return folder;
}

function edit(folder: string): void {
  const line = `int edit${++edits} = 1;\n`;
  Deno.writeTextFileSync(join(folder, "stopwait.c"), line, { append: true });
}

async function wholeProcesses(program: string[], column: number): Promise<string> {
  const folder = newProject();
  const time = async (step: string, words: string[]): Promise<void> =>
    note(step, column, (await measure([...program, ...words], folder)).seconds);
  await time("First build and run, one file", [...SHORT_RUN, "TOPOLOGY"]);
  await time("First build, seven files", ["-W", "-q", "-n", "SEVEN"]);
  // cnet compares times in whole seconds.
  if (program !== DENET) await new Promise((resolve) => setTimeout(resolve, 1000));
  edit(folder);
  await time("Edit, and run the command again", [...SHORT_RUN, "TOPOLOGY"]);
  for (let turn = 0; turn < 3; turn++) {
    await time("A short run in C, already built", [...SHORT_RUN, "TOPOLOGY"]);
  }
  if (program !== DENET) return folder;
  const script = [...SHORT_RUN, join("script", "STOPANDWAIT")];
  await measure([...program, ...script], folder);
  for (let turn = 0; turn < 3; turn++) await time("The same in TypeScript", script);
  note("A bare `deno eval`", 0, (await measure([Deno.execPath(), "eval", "0"], folder)).seconds);
  return folder;
}

type Hear = (pattern: RegExp) => Promise<string>;

/** Times edits while denet stays running. `start` gives what waits for the result of each. */
async function editLoop(
  step: string,
  words: string[],
  folder: string,
  start: (hear: Hear) => Promise<() => Promise<unknown>>,
): Promise<void> {
  const [program, ...args] = [...DENET, ...words, "TOPOLOGY"];
  const options = { args, cwd: folder, stdout: "null", stderr: "piped" } as const;
  const child = new Deno.Command(program, options).spawn();
  const reader = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
  const hear: Hear = async (pattern) => {
    let heard = "";
    while (!pattern.test(heard)) {
      const { value, done } = await reader.read();
      if (done) throw new Error(`${step}: ${heard}`);
      heard += value;
    }
    return pattern.exec(heard)![0];
  };
  try {
    const result = await start(hear);
    for (let turn = 0; turn < rounds; turn++) {
      await new Promise((resolve) => setTimeout(resolve, turn ? PAUSE_MS : FIRST_PAUSE_MS));
      const saved = performance.now();
      edit(folder);
      await result();
      note(step, 0, (performance.now() - saved) / 1000);
    }
  } catch (error) {
    // An older checkout may lack the option.
    console.error((error as Error).message);
  } finally {
    await child[Symbol.asyncDispose]();
  }
}

async function underWatch(hear: Hear): Promise<() => Promise<unknown>> {
  await hear(/finished;/);
  return () => hear(/finished;/);
}

/** As the page does when the user presses Restart, and then Step. */
async function inLiveView(hear: Hear): Promise<() => Promise<unknown>> {
  const address = await hear(/http:\S+(?= )/);
  const command = async (type: string): Promise<void> => {
    const body = JSON.stringify({ type });
    const response = await fetch(`${address}command`, { method: "POST", body });
    const answer = await response.text();
    if (!response.ok) throw new Error(`the live view refused ${type}: ${answer}`);
  };
  return async () => {
    await command("restart");
    await hear(/linking/);
    await command("step");
  };
}

try {
  let folder = "";
  for (let round = 0; round < rounds; round++) {
    if (CNET) await wholeProcesses([CNET], 1);
    folder = await wholeProcesses(DENET, 0);
  }
  await editLoop("Edit, under `--watch`", ["--watch", ...SHORT_RUN], folder, underWatch);
  await editLoop("Edit, in the live view", ["--ui", "--no-open"], folder, inLiveView);
  console.log("| Wait | denet | cnet |\n|---|---|---|");
  for (const [step, columns] of times) {
    const cells = columns.map((all) => all.length > 0 ? `${median(all).toFixed(2)} s` : "");
    console.log(`| ${[step, ...cells].join(" | ")} |`);
  }
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
