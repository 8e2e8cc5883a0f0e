package dev.podwalk.internal.source.demand;

/**
 * Something that sends requests or holds keys back, and so can give work to others. The {@link
 * DependencyGraph} asks each what it is doing, to tell when an input has ended.
 */
@FunctionalInterface
public interface Producer {
  /** For a node that only passes on what its inputs give. */
  Producer NONE = () -> Activity.IDLE;

  /** What a producer would do if no further key came. */
  enum Activity {
    IDLE,
    /** Requests are under way or due. */
    BUSY,
    /** Requests are kept back until the input has ended. */
    HOLDING;

    public static Activity busyIf(boolean busy) {
      return busy ? BUSY : IDLE;
    }
  }

  Activity activity();

  /**
   * Called on a producer that is {@link Activity#HOLDING} when nothing more can reach it. It must
   * then release what it holds, or the query would never end.
   */
  default void inputEnded() {}
}
