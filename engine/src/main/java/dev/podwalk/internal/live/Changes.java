package dev.podwalk.internal.live;

import dev.podwalk.Change;
import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.Watch;
import dev.podwalk.internal.run.ResultPublisher;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/**
 * The consumer's side of a watch. It holds at most one change: from the state that the consumer
 * last took to the latest.
 */
final class Changes implements Watch {
  /** {@code trouble} is what the report says is missing, in a form that can be compared. */
  private record State(
      List<List<@Nullable Value>> rows, boolean settled, List<String> outages, List<?> trouble) {}

  private record Step(
      List<BindingSet> added,
      List<BindingSet> removed,
      List<BindingSet> rows,
      boolean settled,
      List<String> outages,
      Report report)
      implements Change {}

  private record Pending(Change change, State state) {}

  private final RowFormat format;
  private final Supplier<Report> report;
  private final Supplier<List<String>> fallbacks;
  private final Runnable stop;
  private final ResultPublisher<Change> publisher;
  private State taken = new State(List.of(), false, List.of(), List.of());
  private @Nullable Pending pending;
  private @Nullable PodwalkException failure;
  private boolean closed;
  private boolean isIterated;

  Changes(
      RowFormat format,
      Supplier<Report> report,
      Supplier<List<String>> fallbacks,
      Runnable stop,
      Executor subscribers) {
    this.fallbacks = fallbacks;
    this.format = format;
    this.report = report;
    this.stop = stop;
    this.publisher = new ResultPublisher<>(this, subscribers, this::isBehind);
  }

  /**
   * Offers the consumer a new answer. The lock is held throughout, so that the consumer cannot take
   * a change while the difference from its last state is computed.
   */
  synchronized void publish(
      List<List<@Nullable Value>> rows, boolean settled, List<String> outages, Report of) {
    Difference<List<@Nullable Value>> difference = Difference.between(taken.rows(), rows);
    var state =
        new State(
            rows,
            settled,
            outages,
            settled ? List.of(of.failures(), of.cutShort(), of.warnings()) : taken.trouble());
    boolean hasChanged =
        !difference.isEmpty()
            || (settled && !taken.settled())
            || !outages.equals(taken.outages())
            || !state.trouble().equals(taken.trouble())
            || (format.areOrdered && !rows.equals(taken.rows()));
    var change =
        new Step(
            format.named(difference.added()),
            format.named(difference.removed()),
            format.named(state.rows()),
            settled,
            outages,
            of);
    pending = hasChanged ? new Pending(change, state) : null;
    notifyAll();
  }

  synchronized void fail(PodwalkException error) {
    failure = error;
    notifyAll();
  }

  @Override
  public synchronized List<BindingSet> rows() {
    return format.named((pending == null ? taken : pending.state()).rows());
  }

  @Override
  public synchronized boolean ready() {
    return pending != null || failure != null || closed;
  }

  @Override
  public synchronized Optional<Change> next(Duration patience) {
    return await(TimeUnit.NANOSECONDS.convert(patience)) ? Optional.of(take()) : Optional.empty();
  }

  /** Returns whether there is a change to take. */
  private synchronized boolean await(long nanos) {
    long start = System.nanoTime();
    try {
      while (!ready() && System.nanoTime() - start < nanos) {
        TimeUnit.NANOSECONDS.timedWait(this, nanos - (System.nanoTime() - start));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
      throw new PodwalkException("the watch was interrupted", e);
    }
    if (pending == null && failure != null && !closed) {
      throw failure;
    }
    return pending != null && !closed;
  }

  /** A change that {@code hasNext} promised may have been undone since, and is then empty. */
  private synchronized Change take() {
    Pending next = pending;
    if (next == null) {
      return new Step(List.of(), List.of(), rows(), taken.settled(), taken.outages(), report());
    }
    pending = null;
    taken = next.state();
    return next.change();
  }

  @Override
  public synchronized Iterator<Change> iterator() {
    if (isIterated) {
      throw new IllegalStateException("changes can be taken only once");
    }
    isIterated = true;
    return new Iterator<>() {
      private boolean promised;

      @Override
      public boolean hasNext() {
        promised = promised || await(Long.MAX_VALUE);
        return promised;
      }

      @Override
      public Change next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        promised = false;
        return take();
      }
    };
  }

  @Override
  public Stream<Change> stream() {
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED), false)
        .onClose(this::close);
  }

  @Override
  public Flow.Publisher<Change> publisher() {
    return publisher;
  }

  private synchronized boolean isBehind() {
    return pending != null || !taken.settled();
  }

  @Override
  public Report report() {
    return report.get();
  }

  @Override
  public List<String> fallbacks() {
    return fallbacks.get();
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    stop.run();
    publisher.resultsClosed();
  }
}
