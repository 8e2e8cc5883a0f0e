/** One HTTP request, done politely and safely: address rules, limits per origin, retries. */
@NullMarked
package dev.podwalk.internal.http;

import org.jspecify.annotations.NullMarked;
