import { defineFrame } from "denet";

export const Frame = defineFrame({ destination: "i32", source: "i32" });
