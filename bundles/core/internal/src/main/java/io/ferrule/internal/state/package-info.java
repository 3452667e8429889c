/** State that clients set and that outlives a restart, stored with little wear on a flash card. */
@NullMarked
package io.ferrule.internal.state;

import org.jspecify.annotations.NullMarked;
