/**
 * Sends the commands that a read needs, and keeps a late reply from being taken for the reply to
 * another command.
 */
@NullMarked
package io.ferrule.cm4.poll;

import org.jspecify.annotations.NullMarked;
