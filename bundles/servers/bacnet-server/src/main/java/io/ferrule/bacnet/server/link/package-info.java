/** What the server needs of a data link. Each link has a package of its own beside this one. */
@NullMarked
package io.ferrule.bacnet.server.link;

import org.jspecify.annotations.NullMarked;
