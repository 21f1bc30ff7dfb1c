import { InputError } from "./errors.ts";

/** Earlier ones lack parts of JavaScript that denet uses, such as `Map.getOrInsert`. */
const OLDEST = { major: 2, minor: 7 };

/** Throws unless denet works on this version of Deno. */
export function expectSupportedDeno(version: string = Deno.version.deno): void {
  const [major, minor] = version.split(".").map(Number);
  if ((major - OLDEST.major || minor - OLDEST.minor) >= 0) return;
  throw new InputError(
    `this is Deno ${version}, and denet needs Deno ${OLDEST.major}.${OLDEST.minor} or later; ` +
      `run "deno upgrade", or put "npx -y deno@latest" in place of "deno"`,
  );
}
