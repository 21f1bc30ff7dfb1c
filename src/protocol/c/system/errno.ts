/** The values of include/errno.h that file operations can give. */
const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  EBADF: 9,
  EACCES: 13,
  EBUSY: 16,
  EEXIST: 17,
  EXDEV: 18,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EMFILE: 24,
  EFBIG: 27,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  EPIPE: 32,
  ENAMETOOLONG: 36,
  ENOTEMPTY: 39,
  ELOOP: 40,
};
type Code = keyof typeof ERRNO;

/** A failure that we detect ourselves, shaped like Deno's. */
export class FileError extends Error {
  constructor(readonly code: Code) {
    super(code);
  }
}

function errnoOf(error: unknown): number {
  if (error instanceof Deno.errors.NotCapable) return ERRNO.EACCES;
  // Anything but a failed file operation, such as a wild pointer, must stop the run.
  if (!(error instanceof Error) || error instanceof WebAssembly.RuntimeError) throw error;
  if (error instanceof RangeError) throw error;
  const code = "code" in error ? String(error.code) : "";
  if (Object.hasOwn(ERRNO, code)) return ERRNO[code as Code];
  // Deno gives some errors no code. Their numbers are ours only on Linux.
  const native = Deno.build.os === "linux" && /\(os error (\d+)\)/.exec(error.message);
  return native ? Number(native[1]) : ERRNO.EIO;
}

/** Makes an import that returns `operation`'s result (0 for none), or a negated errno. */
export function withErrno<A, B, C>(
  operation: (a: A, b: B, c: C) => number | void,
): (a: A, b: B, c: C) => number {
  return (a, b, c) => {
    try {
      return operation(a, b, c) ?? 0;
    } catch (error) {
      return -errnoOf(error);
    }
  };
}
