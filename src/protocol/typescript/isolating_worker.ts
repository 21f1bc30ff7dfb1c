// The worker is stripped as the first of these loads, and so before `ses` does.
import "./worker.ts";
// Named in full, so that programs which use the library need not add it to their import maps.
// deno-lint-ignore no-import-prefix
import "npm:ses@2.3.0";
