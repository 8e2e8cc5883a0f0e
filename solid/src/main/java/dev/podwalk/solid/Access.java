package dev.podwalk.solid;

/** What somebody may do with a document, or with a container and its members. */
public enum Access {
  /** Read it. */
  READ,
  /** Add to it, as to an inbox. That does not include reading. */
  APPEND,
  /** Change and delete it. Sharing for this also gives {@link #READ} and {@link #APPEND}. */
  WRITE,
  /** Change who has access. It is listed, but never given or taken. */
  CONTROL
}
