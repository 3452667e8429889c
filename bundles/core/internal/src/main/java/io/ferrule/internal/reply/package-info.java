/** Keeps track of replies that may still arrive after their timeout. */
@NullMarked
package io.ferrule.internal.reply;

import org.jspecify.annotations.NullMarked;
