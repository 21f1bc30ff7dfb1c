/**
 * Marks a class for the first lab from Moodle's zip to its worksheet, with a cold cache:
 * `deno task bench:mark [SUBMISSIONS]`. It fails unless each gets the points that it should.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { extname, join } from "node:path";
import { MORE_RELIABLE, RELIABLE } from "../tests/experiment/classes.ts";
import { moodle, zip } from "../tests/experiment/course/samples.ts";
import { DENET } from "./measure.ts";

const DECLARATIONS: Record<string, string> = { ".c": "int ", ".ts": "export const ", ".py": "" };

const kinds = Object.entries({ ...RELIABLE, ...MORE_RELIABLE }) as [string, [string, number[]]][];
const count = Number(Deno.args[0] ?? 300);
const folder = Deno.makeTempDirSync();
try {
  cpSync(new URL("../topologies/labs/reliable", import.meta.url), join(folder, "lab"), {
    recursive: true,
  });
  const files: Record<string, string | Uint8Array> = {};
  const packed: [string, Record<string, string>][] = [];
  const expected = Array.from({ length: count }, (_, student) => {
    const [name, [source, points]] = kinds[student % kinds.length];
    // No two are alike, so none is compiled for another.
    const own = `${DECLARATIONS[extname(name)]}student = ${student};`;
    const home = moodle("Student", student + 1), file = `arq${extname(name)}`;
    const text = `${source}\n${own}\n`;
    if (student % 3 === 0) packed.push([`${home}/lab.zip`, { [`lab/${file}`]: text }]);
    else files[`${home}/${file}`] = text;
    return points.reduce((a, b) => a + b);
  });
  for (const [name, contents] of packed) files[name] = await zip(contents);
  Deno.writeFileSync(join(folder, "class.zip"), await zip(files));
  const worksheet = (grades: unknown[]): string[] => [
    "Identifier,Grade,Maximum grade",
    ...grades.map((grade, at) => `Participant ${at + 1},${grade},100`),
  ];
  Deno.writeTextFileSync(join(folder, "export.csv"), worksheet(expected.map(() => "")).join("\n"));
  const [program, ...args] = DENET;
  const started = performance.now();
  await new Deno.Command(program, {
    args: [
      ...args,
      ..."mark --protocols class.zip --gradebook export.csv --grades upload.csv".split(" "),
      ..."--feedback back lab/rubric.ts".split(" "),
    ],
    cwd: folder,
    env: { DENET_CACHE: join(folder, "cache") },
    stderr: "inherit",
  }).output();
  const seconds = (performance.now() - started) / 1000;
  const rows = Deno.readTextFileSync(join(folder, "upload.csv")).split("\n");
  worksheet(expected.map((points) => 10 * points)).forEach((wanted, at) => {
    if (rows[at] === wanted) return;
    throw new Error(
      `expected ${wanted} for ${kinds[(at - 1) % kinds.length][0]}, but got ${rows[at]}`,
    );
  });
  console.log(
    `${count} submissions of ${kinds.length} kinds were marked rightly in ${seconds.toFixed(0)} s`,
  );
} finally {
  Deno.removeSync(folder, { recursive: true });
}
