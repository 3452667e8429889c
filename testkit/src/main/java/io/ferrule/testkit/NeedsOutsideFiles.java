package io.ferrule.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a test, or a class of tests, that takes {@link OutsideFiles} as a parameter. The build
 * leaves it out unless the property {@code ferrule.outside} is set.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("outside-files")
@ExtendWith(OutsideFiles.Resolver.class)
public @interface NeedsOutsideFiles {}
