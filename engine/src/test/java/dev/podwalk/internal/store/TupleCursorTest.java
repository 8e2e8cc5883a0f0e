package dev.podwalk.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TupleCursorTest {
  private final Tuples table = new Tuples(2, WorkMeter.unlimited());
  private final TupleCursor cursor = new TupleCursor(table, new int[] {Dictionary.UNBOUND, 7});

  @Test
  void givesEachMatchOnceAndGoesOnWhenTheTableGrows() {
    table.append(1, 7);
    table.append(7, 1);
    assertThat(cursor.next()).isZero();
    assertThat(cursor.next()).isEqualTo(Tuples.NONE);

    table.append(2, 7);
    assertThat(cursor.hasPassed(2)).isFalse();
    assertThat(cursor.next()).isEqualTo(2);
    assertThat(cursor.hasPassed(2)).isTrue();
  }

  @Test
  void visitsTheMatchesThatTheActionItselfAppends() {
    table.append(1, 7);
    cursor.skipToEnd();
    table.append(2, 7);
    List<Integer> firsts = new ArrayList<>();

    assertThat(
            cursor.forEachNew(
                tuple -> {
                  firsts.add(table.get(tuple, 0));
                  table.add(3, 7);
                }))
        .isTrue();

    assertThat(firsts).containsExactly(2, 3);
    assertThat(cursor.forEachNew(firsts::add)).isFalse();
  }
}
