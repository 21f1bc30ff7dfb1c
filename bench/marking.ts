/**
 * Marks a class for the first lab, from a cold cache: `deno task bench:mark [SUBMISSIONS]`. It fails
 * unless every submission gets the points that it should.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { extname, join } from "node:path";
import { MORE_RELIABLE, RELIABLE } from "../tests/experiment/classes.ts";
import { DENET } from "./measure.ts";

const kinds = Object.entries({ ...RELIABLE, ...MORE_RELIABLE }) as [string, [string, number[]]][];
const count = Number(Deno.args[0] ?? 100);
const folder = Deno.makeTempDirSync();
try {
  cpSync(new URL("../topologies/labs/reliable", import.meta.url), join(folder, "lab"), {
    recursive: true,
  });
  const expected = Array.from({ length: count }, (_, student) => {
    const [name, [source, points]] = kinds[student % kinds.length];
    const home = join(folder, "work", String(student).padStart(5, "0"));
    Deno.mkdirSync(home, { recursive: true });
    // No two are alike, so none is compiled for another.
    const own = name.endsWith(".c")
      ? `int student = ${student};`
      : `export const student = ${student};`;
    Deno.writeTextFileSync(join(home, `arq${extname(name)}`), `${source}\n${own}\n`);
    return `${name} ${points}`;
  });
  const [program, ...args] = DENET;
  const started = performance.now();
  const { stdout } = await new Deno.Command(program, {
    args: [
      ...args,
      "mark",
      "--csv",
      "--feedback",
      "back",
      "--protocols",
      "work/*/arq.*",
      "lab/rubric.ts",
    ],
    cwd: folder,
    env: { DENET_CACHE: join(folder, "cache") },
    stderr: "inherit",
  }).output();
  const seconds = (performance.now() - started) / 1000;
  const rows = new TextDecoder().decode(stdout).split("\n").slice(1);
  expected.forEach((wanted, student) => {
    const given = `${kinds[student % kinds.length][0]} ${rows[student]?.split(",").slice(3, 7)}`;
    if (given !== wanted) throw new Error(`expected ${wanted}, but got ${rows[student]}`);
  });
  console.log(
    `${count} submissions of ${kinds.length} kinds were marked rightly in ${seconds.toFixed(0)} s`,
  );
} finally {
  Deno.removeSync(folder, { recursive: true });
}
