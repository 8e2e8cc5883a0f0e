package dev.podwalk.internal.source.demand;

import java.util.List;

/**
 * Where a pattern is sought that no IRI of the query leads to.
 *
 * @param seeds those that the user gave
 * @param hasIndex whether an index supplies the matches of such a pattern
 */
public record Starts(List<String> seeds, boolean hasIndex) {}
