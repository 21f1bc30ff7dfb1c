import assert from "node:assert/strict";
import { forCompiler, fromCompiler } from "../../../src/protocol/c/compiler_paths.ts";
import { WORKING_FOLDER } from "../../../src/protocol/c/constants.ts";

Deno.test("Windows paths pass through the compiler as paths that Windows opens", () => {
  const cases = {
    "C:\\labs\\a.c": "C:/labs/a.c",
    "\\\\server\\home$\\labs\\a.c": "\\\\server\\home$/labs/a.c",
    "//server/home/a.c": "\\\\server\\home/a.c",
  };
  for (const [path, given] of Object.entries(cases)) {
    assert.equal(forCompiler(path, "\\"), given);
    assert.equal(fromCompiler(`${WORKING_FOLDER}/${given}`, "\\"), given);
  }
  assert.equal(forCompiler("labs\\a.c", "\\"), "labs/a.c");
  assert.equal(fromCompiler(`${WORKING_FOLDER}/labs/a.c`, "\\"), "./labs/a.c");
  assert.equal(fromCompiler(`${WORKING_FOLDER}/C:`, "\\"), "C:/");
});

Deno.test("elsewhere, a colon or a backslash is part of a name", () => {
  assert.equal(forCompiler("C:\\a.c", "/"), "C:\\a.c");
  assert.equal(fromCompiler(`${WORKING_FOLDER}/C:/a.c`, "/"), "./C:/a.c");
});
