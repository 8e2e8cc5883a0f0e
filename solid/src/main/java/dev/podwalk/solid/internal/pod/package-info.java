/** Whole resources in pods: files, containers, the places of classes, and inboxes. */
@NullMarked
package dev.podwalk.solid.internal.pod;

import org.jspecify.annotations.NullMarked;
