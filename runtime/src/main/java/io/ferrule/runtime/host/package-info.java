/**
 * What the launcher uses of the computer: folders, files, signals, threads and the terminal. It
 * depends on no other package of the launcher.
 */
@NullMarked
package io.ferrule.runtime.host;

import org.jspecify.annotations.NullMarked;
