import { LANGUAGES } from "../../protocol/languages.ts";

export async function run(): Promise<number> {
  await LANGUAGES.find(({ serveCompiler }) => serveCompiler)!.serveCompiler!();
  return 0;
}
