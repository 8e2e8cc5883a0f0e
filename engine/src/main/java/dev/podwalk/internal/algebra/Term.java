package dev.podwalk.internal.algebra;

/** A position of a pattern. */
public sealed interface Term extends Expression permits Variable, Constant {}
