package dev.podwalk.internal.sparql.algebra;

/** A position of a pattern. */
public sealed interface Term extends Expression permits Variable, Constant, TripleTerm {}
