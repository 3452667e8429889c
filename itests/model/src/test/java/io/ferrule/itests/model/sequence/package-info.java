/** What a run consists of: the plant's points, the steps, their text form and their generator. */
@NullMarked
package io.ferrule.itests.model.sequence;

import org.jspecify.annotations.NullMarked;
