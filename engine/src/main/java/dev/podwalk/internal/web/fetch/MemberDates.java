package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.url.Urls;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Reads from a container's listing when each of its members last changed. */
public final class MemberDates {
  private static final String CONTAINS = "http://www.w3.org/ns/ldp#contains";
  private static final String MODIFIED = "http://purl.org/dc/terms/modified";
  private static final String MTIME = "http://www.w3.org/ns/posix/stat#mtime";
  private static final String SIZE = "http://www.w3.org/ns/posix/stat#size";

  private MemberDates() {}

  /**
   * The dates by the members' identities; empty if the document gives none. Containers are left
   * out, since a container's date does not change when one of its own members is edited.
   */
  public static Map<String, ListedDate> of(Fetched.Rdf listing) {
    String folder = Urls.withoutQuery(Urls.identity(listing.url()));
    Map<String, ListedDate> dates = new HashMap<>();
    facts(listing)
        .forEach(
            (member, facts) -> {
              String identity = Urls.identity(member.stringValue());
              Instant time = timeIn(facts);
              // A listing is believed only about documents below its own URL.
              if (time != null && !identity.endsWith("/") && identity.startsWith(folder)) {
                String version =
                    facts.stream()
                        .map(fact -> fact.getObject().stringValue())
                        .sorted()
                        .collect(Collectors.joining(" "));
                dates.put(identity, new ListedDate(version, time));
              }
            });
    return dates;
  }

  /** Whether a document gives the date of a member. That can change while its ETag stays. */
  public static boolean areIn(Fetched response) {
    return response instanceof Fetched.Rdf document
        && isListing(document)
        && facts(document).values().stream().anyMatch(facts -> timeIn(facts) != null);
  }

  static boolean isListing(Fetched response) {
    return response instanceof Fetched.Rdf document
        && document.triples().stream()
            .anyMatch(triple -> triple.getPredicate().stringValue().equals(CONTAINS));
  }

  private static Map<Value, List<Statement>> facts(Fetched.Rdf listing) {
    Map<Value, List<Statement>> facts = new HashMap<>();
    for (Statement triple : listing.triples()) {
      if (triple.getPredicate().stringValue().equals(CONTAINS) && triple.getObject().isIRI()) {
        facts.put(triple.getObject(), new ArrayList<>(3));
      }
    }
    for (Statement triple : facts.isEmpty() ? List.<Statement>of() : listing.triples()) {
      String predicate = triple.getPredicate().stringValue();
      List<Statement> known = facts.get(triple.getSubject());
      if (known != null
          && (predicate.equals(MODIFIED) || predicate.equals(MTIME) || predicate.equals(SIZE))) {
        known.add(triple);
      }
    }
    return facts;
  }

  /** The latest date, which among roundings of one moment is the most exact. */
  private static @Nullable Instant timeIn(List<Statement> facts) {
    return facts.stream()
        .map(MemberDates::timeOf)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  private static @Nullable Instant timeOf(Statement fact) {
    String text = fact.getObject().stringValue();
    try {
      return switch (fact.getPredicate().stringValue()) {
        case MODIFIED -> OffsetDateTime.parse(text).toInstant();
        // Some servers give seconds since 1970 here, and others milliseconds.
        case MTIME -> {
          double number = Double.parseDouble(text);
          yield Instant.ofEpochMilli(Math.round(number < 1e11 ? number * 1000 : number));
        }
        default -> null;
      };
    } catch (DateTimeParseException | NumberFormatException noDate) {
      return null;
    }
  }
}
