import { createBinding } from "./binding.ts";
import { stripWorker } from "./realm/worker_realm.ts";
import { serve } from "../worker/serve.ts";

serve(createBinding);
stripWorker();
