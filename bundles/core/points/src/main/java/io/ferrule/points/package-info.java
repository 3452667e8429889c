/** The components that offer the point database and the message bus as services. */
@NullMarked
package io.ferrule.points;

import org.jspecify.annotations.NullMarked;
