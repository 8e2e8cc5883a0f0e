package dev.podwalk.internal.base.limit;

import dev.podwalk.PodwalkException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An estimate of the heap that one query holds. Whatever grows with the input is charged before it
 * is allocated, so the query fails before the heap runs out. Thread-safe.
 *
 * <p>What the query keeps is {@linkplain #charge charged}. A document on its way takes a {@link
 * Loan}, which does not count against those charges. Loans share a small part of the limit, and one
 * at a time has the <i>turn</i>, with which it may take all that the query does not keep. So
 * whether a document fits does not depend on how many others are on their way.
 */
public final class MemoryAccount {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long ALL_QUERIES_LIMIT = HEAP / 100 * 70;

  /** No charge may take the heap beyond this, even if loans are what fills it. */
  private static final long CEILING = HEAP / 100 * 90;

  /** Loans without the turn share the limit divided by this. */
  private static final int SHARED_PART = 8;

  private static final AtomicLong ALL_KEPT = new AtomicLong();
  private static final AtomicLong ALL_LENT = new AtomicLong();

  private final long limit;
  private final Queue<Loan> waiting = new ArrayDeque<>();
  private @Nullable Loan turn;
  private long kept;
  private long lent;
  private long peak;
  private boolean closed;

  public MemoryAccount(long limit) {
    this.limit = limit;
  }

  /** The query needs more than it may have. */
  public static final class Exceeded extends PodwalkException {
    private static final long serialVersionUID = 1;

    public Exceeded(String problem) {
      super(problem + ". Narrow the query, or raise maxMemory() and the heap (-Xmx)");
    }
  }

  /** Memory that is given back soon. It must be closed, since others may wait for that. */
  public final class Loan implements AutoCloseable {
    private final CompletableFuture<Boolean> turnCame = new CompletableFuture<>();
    private long bytes;
    private boolean repaid;

    private Loan() {}

    /**
     * Borrows more.
     *
     * @return false if other loans are in the way; try again after {@link #awaitTurn}
     * @throws Exceeded if it would not fit even alone
     */
    public boolean grow(long more) {
      synchronized (MemoryAccount.this) {
        if (closed || repaid) {
          throw new CancellationException();
        }
        if (turn == null && !fitsSharedPart(more)) {
          turn = this;
        }
        if (equals(turn)) {
          long others = lent - bytes;
          check(kept + bytes + more, ALL_KEPT.get() + ALL_LENT.get() - others + more);
        } else if (!fitsSharedPart(more)) {
          return false;
        }
        add(more);
        return true;
      }
    }

    /** Gives back all but so many bytes. */
    public void shrinkTo(long most) {
      synchronized (MemoryAccount.this) {
        add(Math.min(0, most - bytes));
      }
    }

    /** Completes when this loan has the turn, and is cancelled if the account closes first. */
    public CompletableFuture<?> awaitTurn() {
      synchronized (MemoryAccount.this) {
        if (closed) {
          turnCame.cancel(false);
        } else if (turn == null) {
          turn = this;
          turnCame.complete(true);
        } else {
          waiting.add(this);
        }
      }
      return turnCame;
    }

    public long bytes() {
      synchronized (MemoryAccount.this) {
        return bytes;
      }
    }

    @Override
    public void close() {
      Loan next = null;
      synchronized (MemoryAccount.this) {
        add(-bytes);
        repaid = true;
        waiting.remove(this);
        if (equals(turn)) {
          next = waiting.poll();
          turn = next;
        }
      }
      if (next != null) {
        next.turnCame.complete(true);
      }
    }

    private void add(long more) {
      if (!closed) {
        bytes += more;
        lent += more;
        ALL_LENT.addAndGet(more);
        peak = Math.max(peak, kept + lent);
      }
    }
  }

  /** Starts a loan of nothing. */
  public Loan borrow() {
    return new Loan();
  }

  private boolean fitsSharedPart(long more) {
    long shared = lent - (turn == null ? 0 : turn.bytes);
    return shared + more <= limit / SHARED_PART
        && kept + lent + more <= limit
        && ALL_KEPT.get() + ALL_LENT.get() + more <= ALL_QUERIES_LIMIT;
  }

  /** Adds bytes, or gives them back if negative. A charge that fails leaves nothing charged. */
  public synchronized void charge(long bytes) {
    if (closed) {
      return;
    }
    if (bytes > 0) {
      long all = ALL_KEPT.get() + bytes;
      check(kept + bytes, all + ALL_LENT.get() > CEILING ? CEILING : all);
    }
    ALL_KEPT.addAndGet(bytes);
    kept += bytes;
    peak = Math.max(peak, kept + lent);
  }

  private void check(long ofThisQuery, long ofAllQueries) {
    if (ofThisQuery > limit) {
      throw new Exceeded("the query needs more than its " + (limit >> 20) + " MB of memory");
    } else if (ofAllQueries > ALL_QUERIES_LIMIT) {
      throw new Exceeded(
          "the running queries need more than " + (ALL_QUERIES_LIMIT >> 20) + " MB of memory");
    }
  }

  public long limit() {
    return limit;
  }

  public synchronized long peak() {
    return peak;
  }

  public void close() {
    List<Loan> abandoned;
    synchronized (this) {
      charge(-kept);
      ALL_LENT.addAndGet(-lent);
      lent = 0;
      closed = true;
      abandoned = List.copyOf(waiting);
      waiting.clear();
    }
    abandoned.forEach(loan -> loan.turnCame.cancel(false));
  }
}
