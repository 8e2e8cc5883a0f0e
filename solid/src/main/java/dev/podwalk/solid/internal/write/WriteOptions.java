package dev.podwalk.solid.internal.write;

/**
 * What decides whether a document may be written anew.
 *
 * @param insist whether a document may be replaced although its server cannot make that conditional
 * @param maxDocumentBytes the size of the largest document that can be read again
 */
record WriteOptions(boolean insist, long maxDocumentBytes) {}
