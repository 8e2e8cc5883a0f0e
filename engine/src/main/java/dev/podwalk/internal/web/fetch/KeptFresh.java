package dev.podwalk.internal.web.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;

/**
 * What a running {@code sync --watch} tells the queries of all processes about a user's replica.
 *
 * @param asOf when the document that was confirmed longest ago was confirmed
 * @param until when the next confirmation is overdue, as if the process was suspended
 * @param replica the {@link #fingerprint} of the replica that was confirmed
 */
public record KeptFresh(Instant asOf, Instant until, String replica) {
  private static final String NOTE = "kept-fresh";
  private static final String VERSION = "1";

  /** Changes when the replica's seeds or its area do. */
  public static String fingerprint(Replica replica) {
    String all = new TreeMap<>(replica.seeds()) + " " + new TreeSet<>(replica.area().urls());
    return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString();
  }

  public void writeTo(UserCache userCache) {
    userCache.putNote(NOTE, String.join(" ", VERSION, asOf.toString(), until.toString(), replica));
  }

  public static void withdraw(UserCache userCache) {
    userCache.putNote(NOTE, null);
  }

  /**
   * The time as of which a running sync has confirmed the replica. Empty if its note has expired,
   * or is about another replica. The caller checks that the sync is still running.
   */
  public static Optional<Instant> asOf(UserCache userCache) {
    Instant now = Instant.now();
    return read(userCache)
        .filter(note -> !now.isBefore(note.asOf) && now.isBefore(note.until))
        .filter(note -> note.replica.equals(fingerprint(Replica.read(userCache))))
        .map(note -> note.asOf);
  }

  private static Optional<KeptFresh> read(UserCache userCache) {
    String text = userCache.note(NOTE);
    String[] parts = text == null ? new String[0] : text.split(" ", -1);
    try {
      return parts.length == 4 && parts[0].equals(VERSION)
          ? Optional.of(new KeptFresh(Instant.parse(parts[1]), Instant.parse(parts[2]), parts[3]))
          : Optional.empty();
    } catch (DateTimeParseException damaged) {
      return Optional.empty();
    }
  }
}
