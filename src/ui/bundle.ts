/**
 * Turns the page's TypeScript and its libraries into one script, with no build step.
 *
 * @module
 */
import type { Transform } from "sucrase";
import { PALETTE_STYLE } from "../drawing/palette.ts";
import { Cache, digest } from "../support/cache.ts";
import { locateInPackage } from "../support/packages.ts";

const PAGE_FOLDER = new URL("./page/", import.meta.url);
const REQUIRE = /\brequire\((["'])([\w@./-]+)\1\)/g;
const STYLES = [
  "base",
  "controls",
  "layout",
  "map",
  "panels",
  "sequence",
  "debugger",
  "figures",
  "account",
  "print",
];

/** A script, and the files that it was made from. */
interface Bundle {
  script: string;
  urls: string[];
}

/** Where an installed npm package keeps a file that the browser needs. */
function packageFile(specifier: string): URL {
  return new URL(import.meta.resolve(specifier));
}

function compile(url: URL, transform: typeof import("sucrase").transform): string {
  const transforms: Transform[] = ["imports"];
  if (/\.tsx?$/.test(url.pathname)) transforms.push("typescript");
  if (url.pathname.endsWith(".tsx")) transforms.push("jsx");
  return transform(Deno.readTextFileSync(url), {
    transforms,
    disableESTransforms: true,
    jsxRuntime: "automatic",
    jsxImportSource: "preact",
    production: true,
  }).code.replace(/^\/\/# sourceMappingURL=.*$/m, "");
}

async function bundle(entry: string): Promise<Bundle> {
  // Preact's files cannot be found until Deno has fetched it.
  const [{ transform }] = await Promise.all([import("sucrase"), locateInPackage("preact")]);
  const urls = [entry];
  const factories: string[] = [];
  for (const url of urls) {
    const code = compile(new URL(url), transform).replace(REQUIRE, (_, __, specifier: string) => {
      const { href } = specifier.startsWith(".") ? new URL(specifier, url) : packageFile(specifier);
      if (!urls.includes(href)) urls.push(href);
      return `require(${urls.indexOf(href)})`;
    });
    factories.push(`function (module, exports, require) {\n${code}\n}`);
  }
  const script = `// Includes Preact, under the MIT licence.
((factories) => {
  const modules = [];
  const require = (index) => {
    if (!modules[index]) factories[index](modules[index] = { exports: {} }, modules[index].exports, require);
    return modules[index].exports;
  };
  require(0);
})([${factories.join(",\n")}]);\n`;
  return { script, urls: [...urls, import.meta.url] };
}

async function digestOf(urls: string[]): Promise<string> {
  try {
    return await digest(urls.map((url) => Deno.readTextFileSync(new URL(url))).join("\0"));
  } catch {
    return "";
  }
}

/** A script that runs the module `entry` of the page's folder. */
export async function bundleScript(entry: string): Promise<string> {
  const cache = new Cache("pages"), { href } = new URL(entry, PAGE_FOLDER);
  const stored = await cache.read(href);
  const known = stored && JSON.parse(new TextDecoder().decode(stored));
  if (known?.sources && known.sources === await digestOf(known.urls)) return known.script;
  const made = await bundle(href), sources = await digestOf(made.urls);
  await cache.write(href, new TextEncoder().encode(JSON.stringify({ ...made, sources })));
  return made.script;
}

export function bundleStyles(): string {
  const own = STYLES.map((name) => new URL(`styles/${name}.css`, PAGE_FOLDER));
  return [PALETTE_STYLE, ...own.map((url) => Deno.readTextFileSync(url))].join("\n");
}
