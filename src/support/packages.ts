import { InputError, reason } from "./errors.ts";

/**
 * The file that `specifier` names in an npm package, for code that reads the package's files.
 *
 * Deno downloads a package when it is first imported, and until then resolves it to a wrong path.
 * It may fetch a literal `import("...")` at start-up, so going through here also spares other runs.
 */
export async function locateInPackage(specifier: string): Promise<URL> {
  try {
    await import(specifier);
  } catch (error) {
    throw new InputError(
      `cannot load ${specifier}, which is downloaded when it is first needed: ${reason(error)}`,
    );
  }
  return new URL(import.meta.resolve(specifier));
}
