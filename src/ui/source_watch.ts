function stampOf(path: string): string {
  try {
    const { mtime, size } = Deno.statSync(path);
    return `${mtime?.getTime()} ${size}`;
  } catch {
    return "missing";
  }
}

/**
 * Notices when files are saved. It compares times and sizes, which unlike the system's
 * notifications also works on network drives and with editors that replace the file.
 */
export class SourceWatch {
  readonly #stamps = new Map<string, string>();

  add(path: string): void {
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path));
  }

  changed(): string[] {
    return [...this.#stamps].filter(([path, stamp]) => stampOf(path) !== stamp).map(([path]) =>
      path
    );
  }
}
