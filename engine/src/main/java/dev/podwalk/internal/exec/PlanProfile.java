package dev.podwalk.internal.exec;

import dev.podwalk.Event;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The plan as it stands, with the rows and the time of each operation.
 *
 * @param steps the tree in preorder
 * @param notes what the sources have to add, for people to read
 */
public record PlanProfile(List<Step> steps, String notes) implements Event {
  /**
   * A listener that gets profiles in place of the plan's text, if it is a query's only one. No
   * other query is timed.
   */
  public interface Listener extends Consumer<Event> {}

  /**
   * A line of the plan.
   *
   * @param label what is done, with whole IRIs
   * @param figures null for a line that only groups those below it
   */
  public record Step(int depth, String label, @Nullable Figures figures) {}

  /**
   * What an operation was expected to do, and has done.
   *
   * @param rows since the last restart
   * @param nanos spent in the operation itself, without its inputs, over all restarts
   * @param remark the planner's, or empty
   */
  public record Figures(double estimatedRows, long rows, long nanos, String remark) {}
}
