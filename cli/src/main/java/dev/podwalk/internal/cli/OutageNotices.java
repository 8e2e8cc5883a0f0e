package dev.podwalk.internal.cli;

import java.util.List;

/** Tells of each outage once, and of the end of the last. */
final class OutageNotices {
  private final Streams streams;
  private List<String> told = List.of();

  OutageNotices(Streams streams) {
    this.streams = streams;
  }

  void show(List<String> current) {
    current.stream().filter(outage -> !told.contains(outage)).forEach(streams::warn);
    if (current.isEmpty() && !told.isEmpty()) {
      streams.say("podwalk: all servers answer again");
    }
    told = current;
  }
}
