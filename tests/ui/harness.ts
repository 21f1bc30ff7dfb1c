import { delimiter, join } from "node:path";
import { chromium, firefox, type Locator, type Page } from "playwright-core";
import type { Statistics } from "../../src/core/statistics.ts";
import type { Command, Question, Update } from "../../src/ui/wire.ts";
import { folderWith, ROOT, spawnDenet } from "../support.ts";

const BROWSERS = {
  Chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"],
    launch: (executablePath: string) =>
      chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }),
  },
  Firefox: {
    commands: ["firefox-esr", "firefox"],
    // This channel speaks WebDriver BiDi. Later Playwrights send a command that Firefox ESR lacks.
    launch: (executablePath: string) => firefox.launch({ executablePath, channel: "moz-firefox" }),
  },
};
const PATIENCE_MS = 30_000;

function findBrowser(commands: string[]) {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const suffix = Deno.build.os === "windows" ? ".exe" : "";
  return commands.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(
    (path) => {
      try {
        return Deno.statSync(path).isFile;
      } catch {
        return false;
      }
    },
  );
}

/** Runs `body` with a way to open pages. Any script error or blocked resource on them fails it. */
export function browserTest(
  name: string,
  body: (open: (address: string) => Promise<Page>, t: Deno.TestContext) => Promise<void>,
  kind: keyof typeof BROWSERS = "Chromium",
) {
  const executablePath = findBrowser(BROWSERS[kind].commands);
  Deno.test({
    name: executablePath ? name : `${name} (skipped: no ${kind} on the PATH)`,
    ignore: !executablePath,
    sanitizeOps: false,
    sanitizeResources: false,
    async fn(t) {
      const browser = await BROWSERS[kind].launch(executablePath!);
      const errors: string[] = [];
      try {
        await body(async (address) => {
          for (const context of browser.contexts()) await context.close();
          const page = await browser.newPage({
            viewport: { width: 1366, height: 768 },
          });
          page.setDefaultTimeout(PATIENCE_MS);
          page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
          page.on("console", (line) => {
            if (/Content.Security.Policy/.test(line.text())) errors.push(line.text());
          });
          await page.goto(address);
          return page;
        }, t);
      } finally {
        await browser.close();
      }
      if (errors.length > 0) throw new Error(errors.join("\n"));
    },
  });
}

export type Open = (address: string) => Promise<Page>;
export type View = Awaited<ReturnType<typeof serve>>;

export const button = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true });
export const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const phase = (page: Page, text: string) =>
  page.locator(".phase", { hasText: text }).waitFor();
export const slider = (within: Page | Locator, name: string) =>
  within.getByRole("slider", { name, exact: true });
export const toast = (page: Page, text: string | RegExp) =>
  page.locator(".toast", { hasText: text }).waitFor();
export const banner = (page: Page, text: string | RegExp) =>
  page.locator(".banner", { hasText: text }).waitFor();

/** Waits for a slider to show this. */
export function reads(within: Page | Locator, name: string, text: string) {
  return slider(within, name).and(within.locator(`[aria-valuetext="${text}"]`)).waitFor();
}

/** Opens a node's panel, and gives it. */
export async function find(page: Page, name: string) {
  await page.getByLabel("Find a node").fill(name);
  await page.keyboard.press("Enter");
  return region(page, name);
}

export async function chooseAction(panel: Locator, action: string, menu = "Actions") {
  await button(panel, menu).click();
  await button(panel, action).click();
}

/** Opens the panel of a node's link, by the end of its button's name. */
export async function openLink(page: Page, node: string, link: string) {
  const panel = await find(page, node);
  await panel.getByRole("tab", { name: "Statistics" }).click();
  await panel.getByRole("button", { name: link }).click();
}

export async function runTo(page: Page, time: string) {
  await button(page, "Run until…").click();
  await page.getByLabel("Time to run to").fill(time);
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").waitFor({ state: "hidden" });
}

/** The figures that do not count the events raised for the view's sake. */
export function outcome(statistics: Statistics) {
  const { events: _, eventCounts: { drawFrame: _d, updateGui: _u, ...counts }, ...figures } =
    statistics;
  return { ...figures, counts };
}

/** Starts the live view from the real command line, and stops it at the end of the block. */
export async function serve(args: string[], cwd?: string) {
  const child = spawnDenet(["--ui", "--no-open", ...args], { cwd });
  const started = Promise.withResolvers<string>();
  let stderr = "";
  const reading = (async () => {
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      const address = /http:\S+/.exec(stderr += text)?.[0];
      if (address) started.resolve(address);
    }
    started.reject(new Error(`no address was printed:\n${stderr}`));
  })();
  let running = true;
  const exit = Promise.all([child.status, new Response(child.stdout).text(), reading])
    .then(([{ code }, stdout]) => (running = false, { code, stdout, stderr }));
  const address = await started.promise;
  const post = (path: string, body: unknown) =>
    fetch(address + path, { method: "POST", body: JSON.stringify(body) });
  const ask = async (question: Question = {}): Promise<Update> =>
    await (await post("update", question)).json();
  return {
    address,
    child,
    exit,
    ask,
    get: async (path: string) => await (await fetch(address + path)).text(),
    /** Returns the complaint, if the command was refused. */
    send: async (command: Command) => await (await post("command", command)).text(),
    async until(holds: (update: Update) => unknown, question: Question = {}) {
      const deadline = Date.now() + PATIENCE_MS;
      while (true) {
        const update = await ask(question);
        if (holds(update)) return update;
        if (Date.now() > deadline) throw new Error(`still ${update.phase}: ${holds}\n${stderr}`);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    },
    async [Symbol.asyncDispose]() {
      if (running) child.kill("SIGKILL");
      await exit;
    },
  };
}

export const PAIR = join(ROOT, "tests/ui/programs/PAIR");
export const STOP_AND_WAIT = join(ROOT, "topologies/stopandwait/STOPANDWAIT");

const RENUMBERINGS = {
  typescript: {
    example: "stopandwait",
    file: "stopandwait.ts",
    edits: [
      ["let sending = 0;", "let sending = 1;"],
      ["      sending = 1 - sending;\n", ""],
      ["function transmit(): void {\n", "$&    sending = 1 - sending;\n"],
    ],
  },
  c: {
    example: "c/stopandwait",
    file: "stopandwait.c",
    edits: [
      ["static Frame outgoing;", "static Frame outgoing = { .sequence = 1 };"],
      ["        outgoing.sequence = 1 - outgoing.sequence;\n", ""],
      ["    transmit(&outgoing,", "    outgoing.sequence = 1 - outgoing.sequence;\n$&"],
    ],
  },
  python: {
    example: "python/stopandwait",
    file: "stopandwait.py",
    edits: [
      ["self.sending = 0", "self.sending = 1"],
      ["            self.sending = 1 - self.sending\n", ""],
      ["def transmit(self) -> None:\n", "$&        self.sending = 1 - self.sending\n"],
      ["write_application(payload)", "assert $&"],
    ],
  },
};

/** A folder with stop-and-wait as `NET`, whose sender gives a new number even to a repeated frame. */
export function renumbering(language: keyof typeof RENUMBERINGS) {
  const { example, file, edits } = RENUMBERINGS[language];
  const read = (name: string) => Deno.readTextFileSync(join(ROOT, "topologies", example, name));
  return folderWith({
    NET: read("STOPANDWAIT"),
    [file]: edits.reduce((text, [right, wrong]) => text.replace(right, wrong), read(file)),
  });
}

/** A folder with a topology `NET` of two hosts, whose entry point in `p.ts` has this body. */
export function pairRunning(body: string, attributes = "", files = {}) {
  return folderWith({
    NET: `compile = "p.ts"\n${attributes}\nhost A { wan to B }\nhost B { }\n`,
    "p.ts": `export default function (node) {\n${body}\n}\n`,
    ...files,
  });
}

/** Stop-and-wait with no timer, so its first lost frame is its last. */
export const TIMERLESS = `
  node.on("applicationReady", () => {
    node.writePhysical(1, node.readApplication().data);
    node.disableApplication();
  });
  node.on("physicalReady", () => {
    const { data } = node.readPhysical();
    if (data.length === 1) return node.enableApplication();
    node.writeApplication(data);
    node.writePhysical(1, new Uint8Array(1));
  });
  if (node.number === 0) node.enableApplication();`;
export const LOSS = ["--at", "0s lose A 3"];
