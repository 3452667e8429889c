/**
 * Command-line options: {@code --home}, and those that profiles and bundles declare in INI files.
 * See docs/develop/launcher.md.
 */
@NullMarked
package io.ferrule.runtime.option;

import org.jspecify.annotations.NullMarked;
