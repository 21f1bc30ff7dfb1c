#!/usr/bin/env -S deno run -A
/**
 * The `denet` command.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";
import { isConfigured, runConfigured } from "./src/packaging/configured.ts";

Deno.exit(await (isConfigured() ? main : runConfigured)(Deno.args));
