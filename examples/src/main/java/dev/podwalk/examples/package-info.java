/**
 * A notes app for several users, on nothing but the public API. {@code NotesApp} has the login and
 * the routes, and {@code Notes} all that touches a pod. The rest is what a web framework would do.
 */
@NullMarked
package dev.podwalk.examples;

import org.jspecify.annotations.NullMarked;
