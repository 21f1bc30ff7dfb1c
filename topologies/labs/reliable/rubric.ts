import type { Rubric } from "denet";

// Even stop-and-wait with a slow timer delivers this many in a minute.
const figures = { messages: { atLeast: 40 } };

export default {
  title: "Reliable transfer",
  topology: "RELIABLE",
  set: { probframeloss: 0, probframecorrupt: 0 },
  seeds: 10,
  duration: "1m",
  tests: [
    { name: "perfect link", points: 1, figures },
    {
      name: "loss",
      points: 3,
      figures,
      set: { probframeloss: "20%" },
      // No number of blind copies gets through this.
      controls: ["20s set loss 100%", "23s set loss 20%"],
      search: true,
    },
    {
      name: "corruption",
      points: 3,
      figures,
      // A damaged acknowledgement seldom passes for another, so it takes many, and a full window.
      set: { probframecorrupt: "40%", messagerate: "50ms", maxmessagesize: "200bytes" },
      seeds: 20,
      duration: "2m",
      // The calm at the end lets a timer that backs off recover.
      controls: ["80s set corruption 100%", "83s set corruption 40%", "100s set corruption 0"],
    },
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
