import { TEXT_BATCH_ROWS } from "../layout.js";

/** Which rows of one column of a batch are NULL. */
export class NullRows {
  private validity: Uint8Array | null = null;

  add(row: number): void {
    this.validity ??= new Uint8Array(TEXT_BATCH_ROWS >> 3).fill(255);
    this.validity[row >> 3] &= ~(1 << (row & 7));
  }

  has(row: number): boolean {
    return this.validity !== null && (this.validity[row >> 3] & (1 << (row & 7))) === 0;
  }

  forgetFrom(row: number): void {
    if (!this.validity) return;
    this.validity[row >> 3] |= 255 << (row & 7);
    this.validity.fill(255, (row >> 3) + 1);
    if (this.validity.every((bits) => bits === 255)) this.validity = null;
  }

  /** Hands over the validity bitmap, and begins the next batch. */
  finish(): Uint8Array | null {
    const { validity } = this;
    this.validity = null;
    return validity;
  }
}
