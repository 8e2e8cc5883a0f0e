/** Describes pods in VoID, and writes source indexes. */
@NullMarked
package dev.podwalk.internal.voidgen;

import org.jspecify.annotations.NullMarked;
