import type { Rubric } from "denet";

export default {
  title: "Reliable transfer",
  topology: "RELIABLE",
  set: { probframeloss: 0, probframecorrupt: 0 },
  seeds: 10,
  duration: "1m",
  tests: [
    { name: "perfect link", points: 1 },
    { name: "loss", points: 3, set: { probframeloss: "20%" } },
    { name: "corruption", points: 3, set: { probframecorrupt: "20%" } },
    {
      name: "goodput",
      points: 3,
      set: { probframeloss: "1%", messagerate: "10ms" },
      duration: "30s",
      // Stop-and-wait reaches about 40 kbit/s.
      figures: { goodput: { from: 60_000, to: 200_000 } },
    },
  ],
} satisfies Rubric;
