/**
 * SERVICE: SPARQL endpoints as a source. The adaptive choice of the join method follows chapter 3
 * of Oğuz's thesis, "Optimization methods for large-scale distributed query processing on linked
 * data" (2017). Start at {@code Services}. A <i>scan</i> sends a clause as it is; {@code
 * KeyedRequests} asks only for the rows of some keys. A response is <i>cut</i> if the endpoint left
 * rows out.
 */
@NullMarked
package dev.podwalk.internal.source.service;

import org.jspecify.annotations.NullMarked;
