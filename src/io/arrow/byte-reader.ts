/** Takes exact numbers of bytes from chunks of any size. */
export class ByteReader {
  private chunk: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** A copy of `prefix` and the next `length` bytes. Fails if there are fewer. */
  async take(length: number, prefix: Uint8Array = new Uint8Array(0)): Promise<Uint8Array> {
    const bytes = new Uint8Array(prefix.length + length);
    bytes.set(prefix);
    for (let at = prefix.length; at < bytes.length; ) {
      if (!(await this.hasMore())) throw new Error("it ends inside a message");
      const part = this.chunk.subarray(0, bytes.length - at);
      bytes.set(part, at);
      at += part.length;
      this.chunk = this.chunk.subarray(part.length);
    }
    return bytes;
  }

  async hasMore(): Promise<boolean> {
    while (this.chunk.length === 0) if (!(await this.advance())) return false;
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async advance(): Promise<boolean> {
    const step = await this.chunks.next();
    if (!step.done) this.chunk = step.value;
    return !step.done;
  }
}
