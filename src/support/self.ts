/** How to start a process. */
export interface Launch {
  program: string;
  args: string[];
}

/** The hidden command that runs the C compiler for another denet. */
export const COMPILER_COMMAND = "--serve-compiler";

/** Starts another denet with the command line `words`. An executable cannot take `denoFlags`. */
export function selfCommand(words: string[], denoFlags: string[] = []): Launch {
  const run = ["run", "--allow-all", "--quiet", "--unstable-worker-options", ...denoFlags];
  const args = Deno.build.standalone ? words : [...run, Deno.mainModule, ...words];
  return { program: Deno.execPath(), args };
}

/** None in an executable from `deno compile`, which ignores the V8 flags that make it worthwhile. */
export function compilerCommand(): Launch | undefined {
  // Its V8 has other flags, and would replace the code that Deno has cached for ours.
  return Deno.build.standalone ? undefined : selfCommand([COMPILER_COMMAND], ["--no-code-cache"]);
}
