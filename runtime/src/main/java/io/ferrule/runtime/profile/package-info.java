/** The command {@code init}, and the profiles from which it writes a configuration. */
@NullMarked
package io.ferrule.runtime.profile;

import org.jspecify.annotations.NullMarked;
