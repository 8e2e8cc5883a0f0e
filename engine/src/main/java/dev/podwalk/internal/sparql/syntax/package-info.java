/**
 * Reads the text of a SPARQL 1.2 query or update, by recursive descent, straight into the algebra.
 * Start at {@link dev.podwalk.internal.sparql.syntax.QueryParser}. Each {@code ...Parser} reads one
 * part of the grammar, and {@code Mistakes} adds the likely cause to an error.
 */
@NullMarked
package dev.podwalk.internal.sparql.syntax;

import org.jspecify.annotations.NullMarked;
