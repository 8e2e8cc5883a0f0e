package dev.podwalk.internal.results;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.text.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Aligned columns for people. Widths follow the rows seen so far, since later ones are not known.
 */
final class TableWriter implements RowWriter {
  private static final int MOST_HELD = 200;

  /** A longer cell is written whole, but does not widen its column. */
  private static final int WIDEST = 80;

  private final Writer out;
  private final List<List<String>> held = new ArrayList<>();
  private int[] widths = new int[0];
  private boolean ruled;

  TableWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void truth(boolean answer) throws IOException {
    out.write(answer + "\n");
  }

  @Override
  public void begin(List<String> columns) {
    widths = new int[columns.size()];
    hold(columns);
  }

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    hold(
        cells.stream()
            .map(
                cell ->
                    cell == null
                        ? ""
                        : Terminal.safe((cell.isBNode() ? "_:" : "") + cell.stringValue()))
            .toList());
    if (held.size() > MOST_HELD) {
      pause();
    }
  }

  private void hold(List<String> cells) {
    Arrays.setAll(
        widths, column -> Math.max(widths[column], Math.min(WIDEST, width(cells.get(column)))));
    held.add(cells);
  }

  @Override
  public void pause() throws IOException {
    if (!ruled && !held.isEmpty()) {
      held.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
      ruled = true;
    }
    for (List<String> cells : held) {
      out.write(
          IntStream.range(0, widths.length)
              .mapToObj(
                  column ->
                      cells.get(column)
                          + " ".repeat(Math.max(0, widths[column] - width(cells.get(column)))))
              .collect(joining("  "))
              .stripTrailing());
      out.write('\n');
    }
    held.clear();
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
