package dev.podwalk;

/** How the rows of a {@code SERVICE} are joined with the rest of a query. */
public enum ServiceJoin {
  /** Fetches all of the endpoint's rows. */
  HASH,
  /** Sends the other input's join values in blocks of {@code VALUES}. */
  BIND,
  /** Sends a Bloom filter of the other input's join values. */
  BLOOM,
  /** Starts as {@link #HASH}, and switches when an input ends if another method is then faster. */
  ADAPTIVE
}
