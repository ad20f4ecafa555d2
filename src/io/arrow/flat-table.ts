/** A table in a FlatBuffer, as much of one as Arrow's metadata needs. Fields go by number. An absent one reads as 0. */
export class FlatTable {
  readonly start: number;

  constructor(
    readonly view: DataView,
    pointer: number,
  ) {
    this.start = pointer + view.getInt32(pointer, true);
  }

  /** Where a field is, or 0. */
  locate(field: number): number {
    const layout = this.start - this.view.getInt32(this.start, true);
    const slot = 4 + 2 * field;
    const offset = slot < this.view.getUint16(layout, true) ? this.view.getUint16(layout + slot, true) : 0;
    return offset && this.start + offset;
  }

  byte(field: number): number {
    return this.locate(field) && this.view.getUint8(this.locate(field));
  }

  int(field: number): number {
    return this.locate(field) && this.view.getInt32(this.locate(field), true);
  }

  long(field: number): number {
    return this.locate(field) && Number(this.view.getBigInt64(this.locate(field), true));
  }

  /** Where each element of a vector of structs is. */
  structs(field: number, size: number): number[] {
    const pointer = this.locate(field);
    if (pointer === 0) return [];
    const start = pointer + this.view.getInt32(pointer, true);
    const length = this.view.getUint32(start, true);
    if (length * size > this.view.byteLength) throw new Error("a list is longer than its metadata");
    return Array.from({ length }, (_, index) => start + 4 + index * size);
  }

  tables(field: number): FlatTable[] {
    return this.structs(field, 4).map((pointer) => new FlatTable(this.view, pointer));
  }

  table(field: number): FlatTable {
    if (this.locate(field) === 0) throw new Error("its metadata is incomplete");
    return new FlatTable(this.view, this.locate(field));
  }
}
