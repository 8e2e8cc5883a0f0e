package dev.podwalk.internal.limit;

import java.util.function.LongConsumer;

/** What the query's own thread answers to: cheap to call for every row. */
public final class Budget {
  private static final int CHARGE_AT = 1 << 16;
  private static final int CHECK_EVERY = 1 << 10;

  private final LongConsumer payer;
  private final Runnable check;
  private long charged;
  private long owed;
  private int steps;

  /** {@code check} throws if the query must stop. */
  public Budget(Memory memory, Runnable check) {
    this(memory::charge, check);
  }

  private Budget(LongConsumer payer, Runnable check) {
    this.payer = payer;
    this.check = check;
  }

  public static Budget unlimited() {
    return new Budget(bytes -> {}, () -> {});
  }

  /** A budget for something that may be thrown away before the query ends. */
  public Budget part() {
    return new Budget(this::charge, check);
  }

  /** Marks a step of a loop that could run long. */
  public void step() {
    if (++steps % CHECK_EVERY == 0) {
      check.run();
    }
  }

  public void charge(long bytes) {
    owed += bytes;
    if (Math.abs(owed) >= CHARGE_AT) {
      payer.accept(owed);
      charged += owed;
      owed = 0;
    }
  }

  /** Charges for keeping a row. */
  public void keep(int[] row) {
    charge(24 + 4L * row.length);
  }

  public void refund() {
    payer.accept(-charged);
    charged = 0;
    owed = 0;
  }
}
