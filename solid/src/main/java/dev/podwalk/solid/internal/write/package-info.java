/**
 * SPARQL Update over pods. {@link dev.podwalk.solid.internal.write.UpdateRun} applies every
 * operation to drafts of the documents, and then sends each changed document one request.
 *
 * <p>A <i>draft</i> is a document as it was read, with the changes so far. An update goes through
 * these steps:
 *
 * <ol>
 *   <li>{@code Where} answers the WHERE over the drafts.
 *   <li>{@code Deletions} and {@code Placement} decide which drafts lose and gain each triple.
 *   <li>Checks such as {@code Lockouts} may raise an {@code Obstacle}, and then nothing is sent.
 *   <li>{@code WriteRequests} lists the requests that could make each change, and {@code Delivery}
 *       tries them.
 *   <li>{@code ReadBack} compares what the server then holds with the draft.
 * </ol>
 */
@NullMarked
package dev.podwalk.solid.internal.write;

import org.jspecify.annotations.NullMarked;
