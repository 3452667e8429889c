/** Users and their roles, as the console, the shells and the log know them. */
@NullMarked
package io.ferrule.internal.user;

import org.jspecify.annotations.NullMarked;
