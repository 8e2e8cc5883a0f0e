package dev.podwalk.internal.results;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.text.Screen;
import dev.podwalk.internal.text.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Aligned columns for people. Widths follow the rows seen so far, since later ones are not known.
 * On a screen, IRIs are shortened to make the table fit; a literal is always written whole.
 */
final class TableWriter implements RowWriter {
  private static final int MOST_HELD = 200;
  private static final String GAP = "  ";

  /** A longer cell is written whole, but does not widen its column. */
  private static final int WIDEST = 80;

  private static final int NARROWEST_IRI = 16;

  private record Cell(String text, boolean isIri) {}

  private final Writer out;
  private final @Nullable Screen screen;
  private final List<List<Cell>> held = new ArrayList<>();
  private int[] textWidths = new int[0];
  private int[] iriWidths = new int[0];
  private boolean ruled;

  TableWriter(Writer out, @Nullable Screen screen) {
    this.out = out;
    this.screen = screen;
  }

  @Override
  public void truth(boolean answer) throws IOException {
    out.write(answer + "\n");
  }

  @Override
  public void begin(List<String> columns) {
    textWidths = new int[columns.size()];
    iriWidths = new int[columns.size()];
    hold(columns.stream().map(name -> new Cell(name, false)).toList());
  }

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    hold(cells.stream().map(TableWriter::cell).toList());
    if (held.size() > MOST_HELD) {
      pause();
    }
  }

  private static Cell cell(@Nullable Value term) {
    if (term == null) {
      return new Cell("", false);
    }
    String text = term.isTriple() ? TermSyntax.of(term, TableWriter::insideTripleTerm) : bare(term);
    return new Cell(Terminal.safe(text), term.isIRI());
  }

  private static String insideTripleTerm(Value term) {
    return term.isLiteral() ? '"' + term.stringValue() + '"' : bare(term);
  }

  private static String bare(Value term) {
    return (term.isBNode() ? "_:" : "") + term.stringValue();
  }

  private void hold(List<Cell> cells) {
    for (int column = 0; column < cells.size(); column++) {
      int[] widths = cells.get(column).isIri() ? iriWidths : textWidths;
      widths[column] = Math.max(widths[column], Math.min(WIDEST, width(cells.get(column).text())));
    }
    held.add(cells);
  }

  @Override
  public void pause() throws IOException {
    int[] widths = widths();
    if (!ruled && !held.isEmpty()) {
      held.add(
          1, Arrays.stream(widths).mapToObj(width -> new Cell("-".repeat(width), false)).toList());
      ruled = true;
    }
    for (List<Cell> cells : held) {
      out.write(
          IntStream.range(0, widths.length)
              .mapToObj(column -> padded(cells.get(column), widths[column]))
              .collect(Collectors.joining(GAP))
              .stripTrailing());
      out.write('\n');
    }
    held.clear();
  }

  /** Narrows the widest columns of IRIs first. */
  private int[] widths() {
    int room =
        screen == null
            ? Integer.MAX_VALUE
            : screen.columns() - GAP.length() * (textWidths.length - 1);
    for (int mostForIris = WIDEST; ; mostForIris--) {
      var widths = new int[textWidths.length];
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(textWidths[column], Math.min(iriWidths[column], mostForIris));
      }
      if (Arrays.stream(widths).sum() <= room || mostForIris == NARROWEST_IRI) {
        return widths;
      }
    }
  }

  private String padded(Cell cell, int width) {
    String text = screen != null && cell.isIri() ? ShortIris.fit(cell.text(), width) : cell.text();
    return text + " ".repeat(Math.max(0, width - width(text)));
  }

  static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
