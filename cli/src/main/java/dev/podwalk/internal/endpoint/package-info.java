/** The SPARQL 1.1 Protocol endpoint, and the workbench beside it. */
@NullMarked
package dev.podwalk.internal.endpoint;

import org.jspecify.annotations.NullMarked;
