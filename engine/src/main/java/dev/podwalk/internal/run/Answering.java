package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.internal.exec.RowSink;
import dev.podwalk.internal.sparql.algebra.Op;
import java.util.function.Consumer;

/** Runs a query to its end or to its LIMIT, and turns its rows into results. */
final class Answering<T> {
  /** Unwinds the operators when nothing more is wanted of them. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }

  private final Pipeline pipeline;
  private final Consumer<T> results;
  private long rows;

  Answering(Pipeline pipeline, Consumer<T> results) {
    this.pipeline = pipeline;
    this.results = results;
  }

  void run(Output<T> output) {
    long limit =
        pipeline.query.root() instanceof Op.Slice slice ? slice.limit() : Op.Slice.UNLIMITED;
    RowSink sink = output.open(pipeline.query, pipeline.context, this::deliver);
    try {
      if (limit > 0) {
        pipeline.answer(
            row -> {
              pipeline.emptyAnswer.dismiss();
              sink.accept(row);
              if (++rows == limit) {
                throw new Stop();
              }
            });
      }
    } catch (Stop e) {
      pipeline.stopEarly();
    }
    QueryStatistics statistics = pipeline.reporter.statistics();
    if (rows == 0) {
      statistics.setWhyEmpty(pipeline.emptyAnswer.explain());
      output.withoutRows().ifPresent(this::deliver);
    } else if (statistics.rows() == 0) {
      statistics.setWhyEmpty("The query has rows, but none makes a whole triple of the template.");
    }
    pipeline.reportPlan();
  }

  private void deliver(T result) {
    pipeline.reporter.report(new Event.RowFound(pipeline.reporter.elapsed()));
    results.accept(result);
  }
}
