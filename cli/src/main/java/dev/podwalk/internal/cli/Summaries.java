package dev.podwalk.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Event;
import dev.podwalk.Report;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A report in words, for standard error. */
final class Summaries {
  private static final int MOST_SHOWN = 5;

  private Summaries() {}

  /** The first few failed documents and warnings, and how to see the rest. */
  static List<String> warnings(Report report) {
    return firstWarnings(report, "; --stats FILE lists up to 100");
  }

  /** The same for the WHERE of an update, which takes no {@code --stats}. */
  static List<String> warningsOfUpdate(Report report) {
    return firstWarnings(report, "");
  }

  private static List<String> firstWarnings(Report report, String hint) {
    List<String> failures = report.failedDocuments().stream().map(Summaries::withUrl).toList();
    return Stream.concat(
            first(failures, report.failed(), "failed document", hint),
            first(report.warnings(), report.warnings().size(), "warning", hint))
        .toList();
  }

  private static Stream<String> first(List<String> lines, long total, String noun, String hint) {
    return Stream.concat(
        lines.stream().limit(MOST_SHOWN),
        total > MOST_SHOWN
            ? Stream.of("and " + plural(total - MOST_SHOWN, "more " + noun) + hint)
            : Stream.empty());
  }

  private static String withUrl(Event.DocumentFailed failure) {
    return failure.message().contains(failure.url())
        ? failure.message()
        : failure.url() + ": " + failure.message();
  }

  /** {@code verb} is what a crawl or a sync has done to its documents. */
  static String ofCrawl(String verb, Report report) {
    return verb
        + " "
        + documentsAndRequests(report)
        + leftOut(report)
        + report
            .cutShort()
            .map(reason -> "; incomplete, cut short: " + reason + ". Run it again to go on")
            .orElse("");
  }

  static String ofQuery(Report report) {
    return plural(report.rows(), "row")
        + " from "
        + documentsAndRequests(report)
        + (report.restarts() == 0 ? "" : ", " + plural(report.restarts(), "restart"))
        + leftOut(report)
        + (report.searchedAround().isEmpty()
            ? ""
            : report.searchedAround().stream()
                .collect(
                    joining(
                        " }, { ",
                        "; rows may be missing: searched only around the object of { ",
                        " }")))
        + report
            .asOf()
            .map(moment -> "; from the replica, as of " + moment.truncatedTo(ChronoUnit.SECONDS))
            .orElse("")
        + report
            .backlinksAsOf()
            .map(moment -> "; backlinks as of " + moment.truncatedTo(ChronoUnit.SECONDS))
            .orElse("")
        + report
            .cutShort()
            .map(
                reason ->
                    "; incomplete, cut short: "
                        + reason
                        + ", so the results are partial and cover only what was read")
            .orElse("");
  }

  private static String leftOut(Report report) {
    long skipped = report.skipped().values().stream().mapToLong(Long::longValue).sum();
    return (report.failed() == 0
            ? ""
            : "; " + report.failed() + " failed " + byCause(report.failures()))
        + (skipped == 0 ? "" : "; " + skipped + " skipped " + byCause(report.skipped()));
  }

  private static String documentsAndRequests(Report report) {
    return plural(report.documents(), "document")
        + " in "
        + BigDecimal.valueOf(report.elapsed().toMillis() / 10, 2)
        + " s, "
        + plural(report.requests(), "request");
  }

  private static String byCause(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .map(count -> count.getKey() + ": " + count.getValue())
        .collect(joining(", ", "(", ")"));
  }

  static String plural(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
