/** The sizes at which grouping changes its method. No answer depends on them. Tests shrink them to reach each path. */
export interface Thresholds {
  /** Rows that go by before a faster loop is generated, which a short input would never pay for. */
  readonly warmUpRows: number;
  /** An indexed table may have this many numbers, however few rows and groups there are. */
  readonly smallTable: number;
  /** A hashed table starts with room for this many groups. */
  readonly firstGroups: number;
  /** A table of more bytes has left the near caches, so that reading ahead pays. */
  readonly cachedBytes: number;
  /** A dictionary of at most this many entries is interned whole, whichever of them the rows use. */
  readonly smallDictionary: number;
}

export const THRESHOLDS: Thresholds = {
  warmUpRows: 1024,
  smallTable: 4096,
  firstGroups: 1024,
  cachedBytes: 1 << 20,
  smallDictionary: 4096,
};
