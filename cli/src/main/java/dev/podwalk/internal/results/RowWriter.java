package dev.podwalk.internal.results;

import dev.podwalk.Report;
import java.io.IOException;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Writes one result document: {@link #truth}, or {@link #begin} and any rows; then {@link #end}.
 */
interface RowWriter {
  void truth(boolean answer) throws IOException;

  void begin(List<String> columns) throws IOException;

  /** An unbound cell is null. */
  void row(List<@Nullable Value> cells) throws IOException;

  /** No row is ready, so whatever is held back should be written. */
  default void pause() throws IOException {}

  default void end(Report report) throws IOException {
    pause();
  }
}
