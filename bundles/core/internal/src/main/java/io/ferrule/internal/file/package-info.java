/** Saving files so that a power cut or a full disk leaves no half of one. */
@NullMarked
package io.ferrule.internal.file;

import org.jspecify.annotations.NullMarked;
