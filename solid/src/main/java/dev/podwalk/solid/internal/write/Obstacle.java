package dev.podwalk.solid.internal.write;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * Why nothing is written.
 *
 * @param status that of the response to blame, or 0
 * @param reason a clause that can follow "since", and can also stand alone as a warning
 */
record Obstacle(String url, int status, String reason) {
  private static final int MOST_LISTED = 10;

  Obstacle(Draft draft, String reason) {
    this(draft.url, draft.status() >= 400 ? draft.status() : 0, reason);
  }

  /** Names some documents in a message. */
  static String list(List<Draft> documents) {
    return documents.stream().limit(MOST_LISTED).map(draft -> draft.url).collect(joining(", "))
        + (documents.size() > MOST_LISTED
            ? " and " + (documents.size() - MOST_LISTED) + " more"
            : "");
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
