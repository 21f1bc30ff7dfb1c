/** The lines of a stream, without their newlines. Text with no end is cut at about `longest`. */
export async function* linesOf(
  stream: ReadableStream<Uint8Array>,
  longest: number = Infinity,
): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of stream) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.at(-1)!.length > longest ? "" : lines.pop()!;
    yield* lines;
  }
}
