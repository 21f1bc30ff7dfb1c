/**
 * Turns the page's TypeScript and its libraries into one script, with no build step.
 *
 * @module
 */
import { type Transform, transform } from "sucrase";
import { PALETTE_STYLE } from "../drawing/palette.ts";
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

// Its files cannot be found until Deno has fetched it.
await locateInPackage("preact");

/** Where an installed npm package keeps a file that the browser needs. */
function packageFile(specifier: string): URL {
  return new URL(import.meta.resolve(specifier));
}

function compile(url: URL): string {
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

/** A script that runs the module `entry` of the page's folder. */
export function bundleScript(entry: string): string {
  const urls = [new URL(entry, PAGE_FOLDER).href];
  const factories: string[] = [];
  for (const url of urls) {
    const code = compile(new URL(url)).replace(REQUIRE, (_, __, specifier: string) => {
      const { href } = specifier.startsWith(".") ? new URL(specifier, url) : packageFile(specifier);
      if (!urls.includes(href)) urls.push(href);
      return `require(${urls.indexOf(href)})`;
    });
    factories.push(`function (module, exports, require) {\n${code}\n}`);
  }
  return `// Includes Preact, under the MIT licence.
((factories) => {
  const modules = [];
  const require = (index) => {
    if (!modules[index]) factories[index](modules[index] = { exports: {} }, modules[index].exports, require);
    return modules[index].exports;
  };
  require(0);
})([${factories.join(",\n")}]);\n`;
}

export function bundleStyles(): string {
  const own = STYLES.map((name) => new URL(`styles/${name}.css`, PAGE_FOLDER));
  return [PALETTE_STYLE, ...own.map((url) => Deno.readTextFileSync(url))].join("\n");
}
