// Wine is not Windows, but it runs the same programs.
import { expectClone } from "./clone.ts";
import { expectExecutable } from "./executable.ts";
import { startWine } from "./wine.ts";

Deno.test("under Wine", async (t) => {
  await using wine = await startWine();
  await t.step("the executable, with no Deno installed", (t) => expectExecutable(wine, t));
  await t.step("a clone, with Windows' Deno", (t) => expectClone(wine, t));
});
