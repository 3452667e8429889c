/**
 * The component of the web console plugin. The bundle knows no protocol, has no thread, and works
 * only when asked. The web console that hosts it checks the login. The pages are in {@code
 * src/main/resources/pages}.
 */
@NullMarked
package io.ferrule.console;

import org.jspecify.annotations.NullMarked;
