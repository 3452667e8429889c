/** Export, import and the configuration history, which share one ZIP format. */
@NullMarked
package io.ferrule.config.backup;

import org.jspecify.annotations.NullMarked;
