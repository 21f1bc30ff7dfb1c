/**
 * The files that give an editor completion in a project, and let `deno test` run there. They are
 * copies, kept in its `.denet` folder, so they work however denet was installed and wherever the
 * project is moved. The `denet` command never reads them.
 *
 * @module
 */
import { libraryCopy, ROOT } from "./library_copy.ts";
import { type Files, isTest, OWN_FOLDER, type Project, readFolder } from "./project.ts";

const LIBRARY = `${OWN_FOLDER}/library`;
const HEADERS = `${OWN_FOLDER}/include`;

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function forDeno(): Project["support"] {
  const { files, packages } = libraryCopy();
  const settings = {
    imports: { denet: `./${LIBRARY}/mod.ts`, ...packages },
    // Each package is then downloaded only if a test needs it, and never into the project.
    unstable: ["npm-lazy-caching", "worker-options"],
    nodeModulesDir: "none",
    // With compilerOptions of its own, Deno leaves tsconfig.json to other editors.
    compilerOptions: { strict: true },
    exclude: [OWN_FOLDER],
  };
  return new Map([
    ["deno.json", json(settings)],
    ...files.entries().map(([path, content]) => [`${LIBRARY}/${path}`, content] as const),
  ]);
}

/** VS Code starts the command, and attaches to the port on which `--inspect-brk` listens. */
function launchSettings(topology: string): object {
  const launch = (name: string, options: string[]): object => ({
    name,
    type: "node",
    request: "launch",
    runtimeExecutable: "denet",
    runtimeArgs: ["--inspect-brk", ...options, topology],
    attachSimplePort: 9229,
    cwd: "${workspaceFolder}",
    console: "integratedTerminal",
  });
  const configurations = [
    launch("denet: debug a run", ["-W", "-T", "--echo", "-e", "1m"]),
    launch("denet: debug with the live view", ["--ui"]),
  ];
  return { version: "0.2.0", configurations };
}

/** TypeScript's own server does not know `Deno.test`, so it is given only the protocols. */
function forTypeScript(topology: string): Files {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "esnext",
    module: "preserve",
    allowImportingTsExtensions: true,
    paths: { denet: [`./${LIBRARY}/src/protocol/typescript/api.ts`] },
  };
  return new Map([
    ["tsconfig.json", json({ compilerOptions, exclude: ["**/*_test.ts", "rubric.ts"] })],
    [".vscode/launch.json", json(launchSettings(topology))],
  ]);
}

function forC(): Files {
  const flags = ["--target=wasm64", "-xc", "-std=c11", "-Wall", "-nostdinc", "-isystem", HEADERS];
  const includePath = ["${workspaceFolder}/" + HEADERS];
  const configurations = [{ name: "denet", compilerPath: "", cStandard: "c11", includePath }];
  return new Map([
    ["compile_flags.txt", `${flags.join("\n")}\n`],
    [".vscode/c_cpp_properties.json", json({ version: 4, configurations })],
    ...readFolder(new URL("src/protocol/c/include/", ROOT), `${HEADERS}/`),
  ]);
}

/** What editors and tests need for the languages of `sources`. */
export function editorSupport(sources: Files, topology = "TOPOLOGY"): Project["support"] {
  const names = [...sources.keys()];
  const scripts = names.filter((name) => name.endsWith(".ts"));
  return new Map([
    ...scripts.length > 0 ? forDeno() : [],
    ...scripts.every(isTest) ? [] : forTypeScript(topology),
    ...names.some((name) => name.endsWith(".c")) ? forC() : [],
  ]);
}
