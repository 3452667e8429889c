/**
 * The release guard: records the exported packages of a release, and fails a later build that would
 * break a program written against them. It is not shipped.
 */
@NullMarked
package io.ferrule.releases;

import org.jspecify.annotations.NullMarked;
