import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join, posix, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { LANGUAGES } from "../src/protocol/languages.ts";
import { folderWith, ROOT } from "./support.ts";

/** Lowest first, as in docs/architecture.md. */
const LAYERS = [
  ["core-wasm", "src/support"],
  ["src/core", "src/topology"],
  ["src/protocol"],
  ["src/engine"],
  ["src/diagnosis"],
  ["src/report", "src/drawing"],
  ["src/ui", "src/library", "src/experiment"],
  ["src/cli", "src/packaging"],
];
/** They call whatever an event or a command needs, so their imports make no circle. */
const DISPATCHERS = [
  "core-wasm/assembly/kernel/scheduling/scheduler.ts",
  "core-wasm/assembly/index.ts",
];
const MOST_FILES = 25;

const slashed = (path) => path.replaceAll("\\", "/");
const filesIn = (folders) => globSync(`{${folders}}/**/*.{ts,tsx,js}`, { cwd: ROOT }).map(slashed);
const layerOf = (file) =>
  LAYERS.findIndex((parts) => parts.some((part) => file.startsWith(`${part}/`)));

/** Every import between the project's files as Deno sees it, types and `import()` included. */
async function readImports() {
  const files = filesIn("src,core-wasm").filter((file) => !file.includes("/starter/"));
  const lines = files.map((file) => `import "${pathToFileURL(join(ROOT, file))}";`);
  using folder = folderWith({ "all.ts": lines.join("\n") });
  const { stdout, stderr, success } = await new Deno.Command(Deno.execPath(), {
    args: ["info", "--json", "--unstable-sloppy-imports", "--no-config", "--no-npm", "all.ts"],
    cwd: folder.path,
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  const { modules, redirects } = JSON.parse(new TextDecoder().decode(stdout));
  const nameOf = (url = "") =>
    url.startsWith("file:") ? slashed(relative(ROOT, fileURLToPath(redirects[url] ?? url))) : "";
  const ours = modules.filter(({ specifier }) => files.includes(nameOf(specifier)));
  assert.deepEqual(ours.filter(({ error }) => error), []);
  assert.equal(ours.length, files.length);
  return ours.flatMap(({ specifier, dependencies = [] }) =>
    dependencies.map(({ code, type }) => [nameOf(specifier), nameOf((code ?? type).specifier)])
  ).filter(([, to]) => /\.(tsx?|js)$/.test(to));
}

const againstLayers = (imports) =>
  imports.filter(([from, to]) => layerOf(to) < 0 || layerOf(to) > layerOf(from));

/** The imports that are part of a circle among folders which stand side by side. */
function inCircles(imports) {
  const steps = imports.filter(([from]) => !DISPATCHERS.includes(from)).flatMap((edge) => {
    const [from, to] = edge.map((file) => posix.dirname(file).split("/"));
    const parting = from.findIndex((name, depth) => name !== to[depth]);
    if (parting < 0 || parting >= to.length) return [];
    const [source, target] = [from, to].map((names) => names.slice(0, parting + 1).join("/"));
    return { edge, source, target };
  });
  return steps.filter(({ source, target }) => {
    const reached = new Set([target]);
    for (const folder of reached) {
      for (const step of steps) if (step.source === folder) reached.add(step.target);
    }
    return reached.has(source);
  }).map(({ edge }) => edge);
}

/** The imports that lead back to their own file. */
function amongFiles(imports) {
  const targets = Map.groupBy(imports, ([from]) => from);
  return imports.filter(([from, to]) => {
    const reached = new Set([to]);
    for (const file of reached) for (const [, next] of targets.get(file) ?? []) reached.add(next);
    return reached.has(from);
  });
}

const IMPORTS = await readImports();

Deno.test("nothing imports from a higher layer", () => {
  assert.deepEqual(IMPORTS.filter(([from]) => layerOf(from) < 0), []);
  assert.deepEqual(againstLayers(IMPORTS), []);
  const upward = ["src/protocol/binding.ts", "src/engine/workers/machine.ts"];
  assert.deepEqual(againstLayers([...IMPORTS, upward]), [upward]);
});

Deno.test("folders that stand side by side import one way", () => {
  assert.deepEqual(inCircles(IMPORTS), []);
  const backward = ["core-wasm/assembly/kernel/memory/heap.ts", "core-wasm/assembly/links/wan.ts"];
  assert.ok(inCircles([...IMPORTS, backward]).includes(backward));
});

Deno.test("no file of the source imports itself, by any route", () => {
  const inSource = IMPORTS.filter(([from]) => from.startsWith("src/"));
  assert.deepEqual(amongFiles(inSource), []);
  const backward = ["src/engine/options.ts", "src/engine/simulation.ts"];
  assert.ok(amongFiles([...inSource, backward]).includes(backward));
});

Deno.test("a language is its folder and one line", () => {
  const outside = (id) => (file) => !file.startsWith(`src/protocol/${id}/`);
  for (const { id } of LANGUAGES) {
    assert.deepEqual(
      IMPORTS.filter(([from, to]) => outside(id)(from) && !outside(id)(to)),
      [["src/protocol/languages.ts", `src/protocol/${id}/language.ts`]],
    );
    const naming = new RegExp(`[=!]== "${id}"|(language|id): "${id}"|protocol/${id}/(?!language)`);
    const namers = filesIn("src,core-wasm").filter(outside(id))
      .filter((file) => naming.test(Deno.readTextFileSync(join(ROOT, file))));
    assert.deepEqual(namers, []);
  }
});

Deno.test("the command line's words are read only in its settings", () => {
  const readers = IMPORTS.filter(([from, to]) =>
    to === "src/cli/settings/values.ts" && !from.startsWith("src/cli/settings/")
  );
  assert.deepEqual(readers, []);
});

Deno.test(`no folder holds more than ${MOST_FILES} TypeScript files`, () => {
  const folders = Map.groupBy(filesIn("src,core-wasm,tests,bench"), posix.dirname);
  assert.deepEqual([...folders].filter(([, files]) => files.length > MOST_FILES), []);
});
