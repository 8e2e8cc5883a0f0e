package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The memory of one document, from its first byte until the query has taken it. Thread-safe. */
final class DocumentMemory implements AutoCloseable {
  private final String url;
  private final Session session;
  private final MemoryAccount memory;
  private final MemoryAccount.Loan loan;
  private volatile boolean crowdedOut;
  private volatile Fetched.@Nullable Raw unparsed;

  DocumentMemory(String url, Session session, MemoryAccount memory) {
    this.url = url;
    this.session = session;
    this.memory = memory;
    this.loan = memory.borrow();
  }

  /** Charges more bytes. Throws, and so ends the attempt, if there is no room. */
  void charge(long more) {
    if (session.isClosed()) {
      throw new CancellationException();
    }
    try {
      if (!loan.grow(more)) {
        crowdedOut = true;
        throw tooLarge(url);
      }
    } catch (MemoryAccount.Exceeded e) {
      // If this document is a large part of the limit, only it fails. Otherwise the query itself is
      // out of memory.
      throw loan.bytes() + more > memory.limit() / 16 ? tooLarge(url) : e;
    }
  }

  static FetchException tooLarge(String url) {
    return FetchException.failed(
        url, "too large", "needs more memory than is left. Raise maxMemory() and the heap (-Xmx)");
  }

  /** Whether an attempt ended only because other documents held the memory. */
  boolean wasCrowdedOut() {
    return crowdedOut;
  }

  /** A body that came whole and is still to be parsed, which need not be asked for again. */
  Fetched.@Nullable Raw unparsed() {
    return unparsed;
  }

  void downloadStarted() {
    loan.shrinkTo(0);
  }

  /**
   * Charges for the copies that parsing makes. A body that has waited for its turn was charged for
   * only one copy meanwhile.
   */
  void parseStarted(Fetched.Raw body) {
    unparsed = body;
    charge(Math.max(0, (long) Download.COPIES_OF_A_BODY * body.body().length - loan.bytes()));
  }

  /**
   * Releases the memory of a failed attempt. Completes when this document may use all free memory,
   * so that no other can crowd it out again.
   */
  CompletableFuture<?> awaitTurn() {
    Fetched.Raw body = unparsed;
    loan.shrinkTo(body == null ? 0 : body.weight());
    return loan.awaitTurn();
  }

  void arrived(Fetched response) {
    unparsed = null;
    loan.shrinkTo(response.weight());
  }

  @Override
  public void close() {
    loan.close();
  }
}
