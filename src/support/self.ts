/** The program and arguments that start another denet with the command line `words`. */
export function selfCommand(words: string[]): { program: string; args: string[] } {
  const launch = ["run", "--allow-all", "--quiet", "--unstable-worker-options", Deno.mainModule];
  return { program: Deno.execPath(), args: Deno.build.standalone ? words : [...launch, ...words] };
}
