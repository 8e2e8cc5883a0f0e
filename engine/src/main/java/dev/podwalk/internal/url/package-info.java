/** URLs as strings, spelt as documents spell them. */
@NullMarked
package dev.podwalk.internal.url;

import org.jspecify.annotations.NullMarked;
