import { ok, strictEqual } from "node:assert";
import { join } from "node:path";
import "../protocol/c/harness.ts"; // Chooses the cache.
import { denet } from "../support.ts";

interface Case {
  about: string;
  args: string[];
  after?: string[];
  exit: number;
  stderr_contains?: string[];
  figures?: Record<string, { mean: number; sd: number; n: number }>;
}

const SIGMAS = 4.5;
const RELATIVE_TOLERANCE = 0.005;

function checkFigures(stdout: string, figures: NonNullable<Case["figures"]>) {
  const lines = stdout.matchAll(/^(.*?) *: *([-\d.]+)$/gm);
  const found = new Map(lines.map(([, label, value]) => [label.trim(), Number(value)]));
  for (const [label, { mean, sd, n }] of Object.entries(figures)) {
    const allowed = SIGMAS * sd * Math.sqrt(1 + 1 / n) + RELATIVE_TOLERANCE * Math.abs(mean);
    const value = found.get(label) ?? NaN;
    ok(Math.abs(value - mean) <= allowed, `${label} is ${value}, not ${mean} ± ${allowed}`);
  }
}

const cases = [...Deno.readDirSync(import.meta.dirname!)]
  .filter(({ isDirectory }) => isDirectory)
  .map(({ name }) => {
    const folder = join(import.meta.dirname!, name);
    const read = (file: string) =>
      Deno.readTextFileSync(join(folder, file)).replaceAll("\r\n", "\n");
    return { name, folder, read, recorded: JSON.parse(read("case.json")) as Case };
  });

Deno.test.beforeAll(async () => {
  const plain = cases.filter(({ recorded }) => !recorded.args.some((word) => /^-[DIx]/.test(word)));
  const program = join(import.meta.dirname!, "prebuild.ts");
  const args = ["run", "-A", program, ...plain.map(({ folder }) => folder)];
  const { code, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  strictEqual(code, 0, new TextDecoder().decode(stderr));
});

for (const { name, folder, read, recorded } of cases) {
  Deno.test(`${name}: ${recorded.about}`, async () => {
    const args = [...recorded.args, "-S", "1", "TOPOLOGY", ...recorded.after ?? []];
    const { code, stdout, stderr } = await denet(args, { cwd: folder });
    strictEqual(code, recorded.exit, stderr);
    for (const text of recorded.stderr_contains ?? []) ok(stderr.includes(text), stderr);
    if (recorded.figures) checkFigures(stdout, recorded.figures);
    else strictEqual(stdout, read("expected.txt"));
  });
}
