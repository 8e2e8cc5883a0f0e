package dev.podwalk.internal.bench;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The charts of a report, as SVG that needs nothing else. */
final class Charts {
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");
  private static final int WIDTH = 860;
  private static final int LEFT = 190;
  private static final int RIGHT = 30;
  private static final int LINE = 20;

  private final StringBuilder svg = new StringBuilder();

  private final int top;
  private final int bottom;
  private final double least;
  private final double most;

  /** The horizontal axis is logarithmic, over whole powers of ten. */
  private Charts(Summary summary, String title, int plotHeight, DoubleStream values) {

    DoubleSummaryStatistics range =
        values.filter(value -> value > 0).map(Math::log10).summaryStatistics();
    this.least = range.getCount() == 0 ? 0 : Math.floor(range.getMin());
    this.most = Math.max(least + 1, Math.ceil(range.getMax()));
    this.top = 40 + LINE * ((summary.configurations.size() + 2) / 3);
    this.bottom = top + plotHeight;
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%d' role='img' font-family='sans-serif' font-size='12'>",
        WIDTH, bottom + 30, WIDTH);
    add(
        "<rect width='100%%' height='100%%' fill='white'/><text x='10' y='20' font-size='14' font-weight='bold'>%s</text>",
        title);
    for (int i = 0; i < summary.configurations.size(); i++) {
      int x = 16 + i % 3 * (WIDTH / 3);
      int y = 40 + i / 3 * LINE;
      add(
          "<circle cx='%d' cy='%d' r='5' fill='%s'/><text x='%d' y='%d'>%s</text>",
          x, y - 4, colour(i), x + 10, y, HtmlReport.escaped(summary.configurations.get(i)));
    }
    for (double power = least; power <= most; power++) {
      double x = x(Math.pow(10, power));
      add(
          "<path d='M%.1f %dV%d' stroke='#ddd'/><text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x, top, bottom, x, bottom + 16, Summary.figure(Math.pow(10, power)));
    }
  }

  static String durations(Summary summary) {
    return byTemplate(summary, "Duration in ms (geometric mean for each template)", Run::duration);
  }

  static String requests(Summary summary) {
    return byTemplate(summary, "HTTP requests (geometric mean for each template)", Run::requests);
  }

  /** For each share of a query's rows, the time by which it had come. */
  static String arrivals(Summary summary) {
    List<double[]> curves =
        summary.configurations.stream()
            .map(
                configuration ->
                    IntStream.range(0, Run.ARRIVAL_STEPS)
                        .mapToDouble(
                            step ->
                                Summary.geometricMean(
                                    summary.medians(
                                        configuration,
                                        summary.common,
                                        run ->
                                            run.arrivals().isEmpty()
                                                ? -1
                                                : run.arrivals().get(step))))
                        .toArray())
            .toList();
    int height = 240;
    var chart =
        new Charts(
            summary,
            "Row arrival: share of the rows by time in ms (geometric mean over queries)",
            height,
            curves.stream().flatMapToDouble(Arrays::stream));
    for (int percent = 0; percent <= 100; percent += 25) {
      chart.label(percent + "%", chart.bottom - height * percent / 100);
    }
    for (int i = 0; i < curves.size(); i++) {
      double[] curve = curves.get(i);
      if (!Double.isNaN(curve[0])) {
        chart.add(
            "<path fill='none' stroke-width='2' stroke='%s' d='M%.1f %d",
            colour(i), chart.x(curve[0]), chart.bottom);
        for (int step = 0; step < curve.length; step++) {
          chart.add(
              "H%.1fV%d", chart.x(curve[step]), chart.bottom - height * (step + 1) / curve.length);
        }
        chart.add("'><title>%s</title></path>", HtmlReport.escaped(summary.configurations.get(i)));
      }
    }
    return chart.svg + "</svg>\n";
  }

  private static String byTemplate(Summary summary, String title, ToDoubleFunction<Run> figure) {
    Map<String, List<String>> templates =
        summary.common.stream()
            .collect(
                Collectors.groupingBy(Workload::template, LinkedHashMap::new, Collectors.toList()));
    var chart =
        new Charts(
            summary,
            title,
            LINE * (templates.size() + 1),
            summary.configurations.stream()
                .flatMapToDouble(
                    configuration -> summary.medians(configuration, summary.common, figure)));
    int y = chart.top;
    for (Map.Entry<String, List<String>> template : templates.entrySet()) {
      y += LINE;
      chart.label(template.getKey(), y);
      for (int i = 0; i < summary.configurations.size(); i++) {
        double value =
            Summary.geometricMean(
                summary.medians(summary.configurations.get(i), template.getValue(), figure));
        if (value > 0) {
          // A little apart, so that equal values do not hide each other.
          chart.add(
              "<circle cx='%.1f' cy='%.1f' r='4.5' fill='%s' fill-opacity='0.85'><title>%s: %s</title></circle>",
              chart.x(value),
              y + 10.0 * ((i + 0.5) / summary.configurations.size() - 0.5),
              colour(i),
              HtmlReport.escaped(summary.configurations.get(i)),
              Summary.figure(value));
        }
      }
    }
    return chart.svg + "</svg>\n";
  }

  private void label(String text, int y) {
    add(
        "<path d='M%d %dH%d' stroke='#eee'/><text x='%d' y='%d' text-anchor='end'>%s</text>",
        LEFT, y, WIDTH - RIGHT, LEFT - 10, y + 4, HtmlReport.escaped(text));
  }

  private double x(double value) {
    return LEFT + (WIDTH - LEFT - RIGHT) * (Math.log10(value) - least) / (most - least);
  }

  private static String colour(int configuration) {
    return configuration < COLOURS.size()
        ? COLOURS.get(configuration)
        : "hsl(" + configuration * 137 % 360 + ",60%,45%)";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one method.
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments));
  }
}
