/** Not exported: the frames, frame scanner and state machines behind PtpLink. */
@NullMarked
package io.ferrule.bacnet.link.ptp;

import org.jspecify.annotations.NullMarked;
