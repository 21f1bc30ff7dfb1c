function openerOf(address: string): string[] {
  const chosen = Deno.env.get("BROWSER");
  if (chosen) return [chosen, address];
  if (Deno.build.os === "windows") return ["rundll32", "url.dll,FileProtocolHandler", address];
  return [Deno.build.os === "darwin" ? "open" : "xdg-open", address];
}

/** Asks the user's browser to show `address`. Resolves to false if that is known to have failed. */
export async function openBrowser(address: string): Promise<boolean> {
  try {
    const [program, ...args] = openerOf(address);
    // Detached, so that Ctrl-C here does not close a browser that was not yet running.
    const child = new Deno.Command(program, {
      args,
      stdin: "null",
      stdout: "null",
      stderr: "null",
      detached: true,
    }).spawn();
    child.unref();
    return (await child.status).success;
  } catch {
    return false;
  }
}
