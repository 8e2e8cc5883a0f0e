package dev.podwalk.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a test that reads {@link Shared} data. Without that folder the test is skipped and says so,
 * but it fails in CI. {@code mvn verify -Dgroups=shared} runs only these tests.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("shared")
@ExtendWith(Shared.Condition.class)
public @interface NeedsShared {}
