/**
 * Times `deno task test` with nothing in denet's cache: `deno task bench:tests`.
 *
 * @module
 */
import { dirname } from "node:path";
import { DENET } from "./measure.ts";

const cache = Deno.makeTempDirSync();
const start = performance.now();
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["task", "test"],
  cwd: dirname(DENET.at(-1)!),
  env: { DENET_CACHE: cache },
}).spawn().status;
console.log(`| \`deno task test\`, cold | ${((performance.now() - start) / 1000).toFixed(0)} s |`);
Deno.removeSync(cache, { recursive: true });
Deno.exit(code);
