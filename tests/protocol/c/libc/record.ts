/**
 * Runs the test programs against gcc and glibc, on x86-64 Linux.
 *
 * `deno run -A tests/protocol/c/libc/record.ts` rewrites tests/protocol/libc/expected/.
 * `deno run -A tests/protocol/c/libc/record.ts CASES [SEED]` fuzzes both libraries and shows the differences.
 */
import { join } from "node:path";
import { FOLDER, PORTABLE, PROGRAMS, run, text } from "./run.ts";

function native(command, args, env = {}) {
  const options = { args, cwd: FOLDER, env: { TZ: "UTC", ...env }, stderr: "inherit" };
  const { success, stdout } = new Deno.Command(command, options).outputSync();
  if (!success) throw new Error(`${command} ${args.join(" ")} failed`);
  return stdout;
}

const program = join(FOLDER, "native");
native("gcc", ["-w", "-DNATIVE", join(PROGRAMS, "portable.c"), "-o", program, "-lm"]);

const [cases, seed = "1"] = Deno.args;
if (cases === undefined) {
  for (const name of PORTABLE) {
    Deno.writeFileSync(new URL(`expected/${name}.txt`, import.meta.url), native(program, [name]));
  }
} else {
  const env = { FUZZ_CASES: cases, FUZZ_SEED: seed };
  const theirs = text(native(program, ["fuzz_at_length"], env)).split("\n");
  const ours = (await run(["fuzz_at_length"], { env })).stdout.split("\n");
  const differences = theirs.flatMap((line, index) =>
    line === ours[index] ? [] : `glibc ${line}\ndenet ${ours[index]}\n`
  );
  console.log(`${differences.slice(0, 20).join("")}${differences.length} of ${cases} differ`);
}
