package dev.podwalk.internal.web.http;

import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;

/**
 * Has a publisher that blocks produce on fetching threads. Java's client would run it on the one
 * thread that serves all of its connections.
 */
record WorkerPublisher(Flow.Publisher<ByteBuffer> source, Executor workers)
    implements Flow.Publisher<ByteBuffer> {
  @Override
  public void subscribe(Flow.Subscriber<? super ByteBuffer> target) {
    source.subscribe(
        new Flow.Subscriber<>() {
          @Override
          public void onSubscribe(Flow.Subscription subscription) {
            target.onSubscribe(onWorkers(subscription));
          }

          @Override
          public void onNext(ByteBuffer block) {
            target.onNext(block);
          }

          @Override
          public void onError(Throwable error) {
            target.onError(error);
          }

          @Override
          public void onComplete() {
            target.onComplete();
          }
        });
  }

  private Flow.Subscription onWorkers(Flow.Subscription subscription) {
    return new Flow.Subscription() {
      @Override
      public void request(long blocks) {
        workers.execute(() -> subscription.request(blocks));
      }

      @Override
      public void cancel() {
        subscription.cancel();
      }
    };
  }
}
