package dev.podwalk.internal.store;

/**
 * The only objects with which a pattern's indexed triples can reach the answer. It may let too many
 * through, so the filter that it comes from still runs.
 *
 * @param reason for {@code explain}
 * @param skipsAdded whether the triples that were added to the store are left out too, since an
 *     earlier round of a top-k has had them
 */
public record Restriction(TermRanges objects, String reason, boolean skipsAdded) {}
