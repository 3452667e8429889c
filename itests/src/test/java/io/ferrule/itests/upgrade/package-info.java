/** What earlier releases stored and compiled, as recorded in itests/releases, on this build. */
@NullMarked
package io.ferrule.itests.upgrade;

import org.jspecify.annotations.NullMarked;
