/**
 * Gives, withdraws and lists access, under Web Access Control and under Access Control Policies.
 */
@NullMarked
package dev.podwalk.solid.internal.share;

import org.jspecify.annotations.NullMarked;
