import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { RUNTIME_FILE } from "../../../../src/protocol/c/constants.ts";

const INCLUDE = new URL("../../../../src/protocol/c/include/", import.meta.url);

function declaredIn(header) {
  const source = Deno.readTextFileSync(new URL(header, INCLUDE));
  const plain = source.replace(/__optional\((\w+)\)/g, "$1");
  const functions = plain.matchAll(/^(?!typedef|static|extern)\w[\w ]*?[ *]+(\w+)\(.*;$/gm);
  const families = plain.matchAll(/^__real_\w+\((\w+)\)/gm);
  return [
    ...functions.map(([, name]) => name),
    ...families.flatMap(([, name]) => [name, `${name}f`, `${name}l`]),
  ];
}

Deno.test("every function in the library's headers is implemented", () => {
  const runtime = new WebAssembly.Module(Deno.readFileSync(RUNTIME_FILE));
  const exported = new Set(WebAssembly.Module.exports(runtime).map(({ name }) => name));
  const declared = readdirSync(INCLUDE, { recursive: true })
    .filter((name) => name.endsWith(".h") && name !== "cnet.h")
    .flatMap(declaredIn);
  assert.ok(declared.includes("getline") && declared.includes("sqrtf"));
  assert.deepEqual(declared.filter((name) => !exported.has(name)), []);
});
