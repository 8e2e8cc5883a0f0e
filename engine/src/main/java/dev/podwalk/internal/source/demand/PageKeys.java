package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.PageRows;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Passes on only the keys of the rows that a sub-select with ORDER BY and LIMIT returns, its
 * <i>page</i>. For the ten newest posts and their authors, only ten authors are then fetched.
 *
 * <p>The page is known only once no document is due, so the keys are held back until then. If the
 * documents that they lead to change the page, the keys of its new rows are passed on as well.
 */
final class PageKeys implements Producer {
  /** After so many evaluations all keys pass, so that a page which keeps changing stays cheap. */
  private static final int MOST_ROUNDS = 8;

  private final PageRows page;
  private final OperatorContext context;
  private final Inputs inputs;
  private final Node node;

  /** The rows of all rounds. */
  private final List<int[]> rows = new ArrayList<>();

  /** Whether a source listens, and there is a key to hold back. */
  private boolean holdsKeys;

  private long passedVersion = -1;
  private int rounds;

  PageKeys(Op.Slice slice, OperatorContext context, Inputs inputs, DependencyGraph graph) {
    this.page = new PageRows(slice, context);
    this.context = context;
    this.inputs = inputs;
    this.node = graph.add(this);
    node.dependOn(inputs.documents);
    slice.patterns().forEach(pattern -> node.dependOn(inputs.matchesOf(pattern)));
  }

  /** The values of a variable in the rows, given the keys that it has below the LIMIT. */
  KeySet of(Variable variable, KeySet candidates) {
    int slot = context.slots().of(variable);
    var keys = new KeySet(context.meter());
    var passesAll = new AtomicBoolean();
    keys.dependOn(node);
    keys.onEach(candidates, key -> holdBack());
    keys.rules.add(
        new Rule(
            rows::size,
            position -> {
              int value = rows.get(position)[slot];
              keys.add(value);
              if (value == Dictionary.UNBOUND) {
                // Such a row joins with any value.
                passesAll.set(true);
              }
            }));
    keys.rules.add(
        new Rule(
            () -> passesAll.get() || rounds > MOST_ROUNDS ? candidates.size() : 0,
            position -> keys.add(candidates.get(position))));
    return keys;
  }

  private void holdBack() {
    holdsKeys = true;
    inputs.documents.dependOn(node);
  }

  @Override
  public Activity activity() {
    return holdsKeys && rounds <= MOST_ROUNDS && passedVersion != page.version()
        ? Activity.HOLDING
        : Activity.IDLE;
  }

  @Override
  public void inputEnded() {
    rounds++;
    passedVersion = page.version();
    for (int[] row : page.current()) {
      context.meter().keep(row);
      rows.add(row);
    }
  }
}
