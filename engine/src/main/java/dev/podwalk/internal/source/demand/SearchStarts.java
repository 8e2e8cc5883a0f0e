package dev.podwalk.internal.source.demand;

import java.util.List;

/**
 * Where to search for a pattern that no IRI of the query leads to, such as {@code ?post a :Post}.
 *
 * @param seeds the seeds that the user gave, whose pods are searched by class
 * @param hasIndex whether an index supplies the matches of such a pattern, so that it needs no
 *     search
 */
public record SearchStarts(List<String> seeds, boolean hasIndex) {}
