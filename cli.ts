#!/usr/bin/env -S deno run -A
/**
 * The `denet` command.
 *
 * @module
 */
import { main } from "./src/cli/main.ts";

Deno.exit(await main(Deno.args));
