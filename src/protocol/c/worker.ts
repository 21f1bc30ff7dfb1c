import { createBinding } from "./binding.ts";
import { serve } from "../worker/serve.ts";

serve(createBinding);
