package dev.podwalk;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened in a query. A listener is called on the query's own thread, in order, so
 * it should be quick. Later releases may add kinds.
 */
public interface Event {
  /**
   * A document was found for the first time.
   *
   * @param url the document
   * @param from the document that links to it, or null for a seed
   * @param rule the rule by which the link counts
   */
  record LinkQueued(String url, @Nullable String from, String rule) implements Event {}

  /**
   * A document was read.
   *
   * @param url the document
   * @param triples how many triples it holds
   */
  record DocumentRead(String url, int triples) implements Event {}

  /**
   * A document could not be read.
   *
   * @param url the document
   * @param cause the key under which {@link Report#failures()} counts it
   * @param message the whole story, for the user
   */
  record DocumentFailed(String url, String cause, String message) implements Event {}

  /**
   * A link gave no document, and nothing went wrong: it redirects, or was left alone on purpose.
   *
   * @param url the link's target
   * @param reason why
   */
  record LinkSkipped(String url, String reason) implements Event {}

  /**
   * A join restarted with a fresh plan, or changed its method.
   *
   * @param elapsed the time since the query began
   * @param restart whether the join replayed what was read
   * @param reason why, and from what to what
   */
  record PlanChanged(Duration elapsed, boolean restart, String reason) implements Event {}

  /**
   * The plan as it stands: sent about once a second, and at the end.
   *
   * @param text the plan with estimated and actual rows, for people to read
   */
  record PlanReported(String text) implements Event {}

  /**
   * The best plans for each cost were worked out from a source index.
   *
   * @param plans the Pareto front, cheapest first
   * @param chosen the position of the plan that runs, or -1 if none fits the budget
   */
  record FrontFound(List<Tradeoff> plans, int chosen) implements Event {}

  /**
   * A plan on the Pareto front.
   *
   * @param documents how many documents it reads
   * @param cost its estimated cost, in requests
   * @param rows the rows that it promises
   */
  record Tradeoff(int documents, double cost, double rows) {}

  /**
   * A result was found.
   *
   * @param elapsed the time since the query began
   */
  record RowFound(Duration elapsed) implements Event {}
}
