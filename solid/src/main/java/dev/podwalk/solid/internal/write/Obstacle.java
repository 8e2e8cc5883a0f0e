package dev.podwalk.solid.internal.write;

/**
 * Why nothing is written.
 *
 * @param status that of the response to blame, or 0
 * @param reason a clause that can follow "since", and can also stand alone as a warning
 */
record Obstacle(String url, int status, String reason) {
  Obstacle(Draft draft, String reason) {
    this(draft.url, draft.status() >= 400 ? draft.status() : 0, reason);
  }

  /** An obstacle that ends the planning, even if the user insists. */
  static final class Fatal extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Obstacle obstacle;

    Fatal(Obstacle obstacle) {
      super(obstacle.reason(), null, false, false);
      this.obstacle = obstacle;
    }
  }
}
