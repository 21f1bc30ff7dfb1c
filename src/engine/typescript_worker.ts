import { createBinding } from "../protocol/typescript/binding.ts";
import { serve } from "./worker.ts";

serve(createBinding);
