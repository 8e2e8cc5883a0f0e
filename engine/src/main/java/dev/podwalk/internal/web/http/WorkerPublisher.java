package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Flow;

/**
 * Gives Java's client a streamed body, which is read on fetching threads. The client's own
 * publisher would block the one thread of all connections, and on Java 17 it ends a body as whole
 * after its stream has failed.
 */
final class WorkerPublisher implements Flow.Subscription {
  private final Call.StreamedBody body;
  private final Flow.Subscriber<? super ByteBuffer> target;
  private volatile boolean hasEnded;

  private WorkerPublisher(Call.StreamedBody body, Flow.Subscriber<? super ByteBuffer> target) {
    this.body = body;
    this.target = target;
  }

  static Flow.Publisher<ByteBuffer> of(Call.StreamedBody body) {
    return target -> target.onSubscribe(new WorkerPublisher(body, target));
  }

  @Override
  public void request(long blocks) {
    body.workers().execute(() -> publish(blocks));
  }

  private synchronized void publish(long blocks) {
    for (long i = 0; i < blocks && !hasEnded; i++) {
      var block = new byte[1 << 16];
      try {
        int count = body.bytes().read(block);
        if (count < 0) {
          hasEnded = true;
          target.onComplete();
        } else {
          target.onNext(ByteBuffer.wrap(block, 0, count));
        }
      } catch (IOException e) {
        hasEnded = true;
        target.onError(e);
      }
    }
  }

  @Override
  public void cancel() {
    hasEnded = true;
  }
}
