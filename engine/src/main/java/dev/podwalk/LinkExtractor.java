package dev.podwalk;

import java.util.function.Consumer;

/**
 * Finds links beyond those that Podwalk follows by itself. It is called once for each document, on
 * the query's own thread. Its links are followed in every mode, {@link Follow#NONE} included,
 * within the query's budgets and address rules.
 */
@FunctionalInterface
public interface LinkExtractor {
  /** Passes each absolute URL that should be read to {@code follow}. */
  void extract(Document document, Consumer<String> follow);
}
