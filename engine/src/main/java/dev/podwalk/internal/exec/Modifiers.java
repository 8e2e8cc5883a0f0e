package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.IdentityHashMap;

/** Projection, DISTINCT and LIMIT. */
final class Modifiers {
  private final OperatorContext context;
  private final Slots slots;

  Modifiers(OperatorContext context) {
    this.context = context;
    this.slots = context.slots();
  }

  Operator project(Op.Project project, RowSink out) {
    int[] kept = slots.withTag(project.variables());
    return row -> {
      int[] projected = slots.emptyRow();
      for (int slot : kept) {
        projected[slot] = row[slot];
      }
      out.accept(projected);
    };
  }

  Operator distinct(Op.Distinct op, RowSink out) {
    int[] compared = slots.withTag(context.scopes().of(op).possible());
    var seen = new Tuples(compared.length, context.meter());
    return row -> {
      if (seen.add(Slots.pick(row, compared))) {
        out.accept(row);
      }
    };
  }

  Operator slice(Op.Slice slice, RowSink out) {
    int partition = slice.graph() == null ? Slots.TAG : slots.of(slice.graph());
    var counts = new Int2LongOpenHashMap();
    context.trace().compiled(slice);
    IdentityHashMap<Op.Slice, PageRows> pages = context.trace().pages;
    return new Operator() {
      @Override
      public void accept(int[] row) {
        long position = counts.addTo(row[partition], 1);
        if (position + 1 == slice.end()) {
          context.trace().filled(slice);
        }
        if (position >= slice.offset() && position < slice.end() && !pages.containsKey(slice)) {
          out.accept(row);
        }
      }

      @Override
      public void end() {
        PageRows page = pages.get(slice);
        if (page != null) {
          page.current().forEach(out::accept);
        }
      }
    };
  }
}
