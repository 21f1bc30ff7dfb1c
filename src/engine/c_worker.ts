import { createBinding } from "../protocol/c/binding.ts";
import { serve } from "./worker.ts";

serve(createBinding);
