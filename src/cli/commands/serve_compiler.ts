import { serveCompiler } from "../../protocol/c/toolchain/llvm/compiler_process.ts";

export async function run(): Promise<number> {
  await serveCompiler();
  return 0;
}
