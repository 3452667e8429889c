/** How the console, the shell and the overview reach the updater, which exports no package. */
@NullMarked
package io.ferrule.internal.update;

import org.jspecify.annotations.NullMarked;
