/**
 * The fault soak: the built distribution between devices and masters that share no code with it, on
 * lines that misbehave. {@code itests/faults} runs it at length; see docs/evidence/reliability.md.
 */
@NullMarked
package io.ferrule.itests.faults;

import org.jspecify.annotations.NullMarked;
