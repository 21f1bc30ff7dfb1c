/**
 * The part of `node:path` that denet uses, for POSIX. A property test holds it to the original.
 *
 * @module
 */

export const sep = "/";
export const delimiter = ":";

export function isAbsolute(path: string): boolean {
  return path[0] === sep;
}

/** The names in a path, once `.` and `..` have done their work. */
function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const name of path.split(sep)) {
    if (name === "" || name === ".") continue;
    if (name !== "..") steps.push(name);
    else if (steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (!isAbsolute(path)) steps.push(name);
  }
  return steps;
}

export function normalize(path: string): string {
  const route = stepsOf(path).join(sep);
  const ending = path.endsWith(sep) ? sep : "";
  if (!isAbsolute(path)) return (route || ".") + ending;
  return route ? sep + route + ending : sep;
}

export function join(...parts: string[]): string {
  // A missing folder would otherwise stand for the root.
  if (parts.some((part) => typeof part !== "string")) throw new TypeError("a path must be text");
  return normalize(parts.filter((part) => part !== "").join(sep));
}

// Taken now, because a worker replaces `Deno` before it runs protocols.
const { cwd } = Deno;

export function resolve(...parts: string[]): string {
  const start = parts.findLastIndex(isAbsolute);
  const whole = start < 0 ? [cwd(), ...parts] : parts.slice(start);
  return sep + stepsOf(whole.join(sep)).join(sep);
}

export function relative(from: string, to: string): string {
  if (from === to) return "";
  const [here, there] = [stepsOf(resolve(from)), stepsOf(resolve(to))];
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  return [...here.slice(shared).fill(".."), ...there.slice(shared)].join(sep);
}

/** Where the last name starts and ends. */
function lastName(path: string): [start: number, end: number] {
  let end = path.length;
  while (path[end - 1] === sep) end--;
  return [end && path.lastIndexOf(sep, end - 1) + 1, end];
}

export function basename(path: string): string {
  return path.slice(...lastName(path));
}

export function dirname(path: string): string {
  const [start] = lastName(path);
  if (start <= 1) return isAbsolute(path) ? sep : ".";
  return path.slice(0, start === 2 && isAbsolute(path) ? 2 : start - 1);
}

export function extname(path: string): string {
  const name = basename(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(dot) : "";
}
