/** Which documents are known, which wait, and which is fetched next. */
@NullMarked
package dev.podwalk.internal.frontier;

import org.jspecify.annotations.NullMarked;
