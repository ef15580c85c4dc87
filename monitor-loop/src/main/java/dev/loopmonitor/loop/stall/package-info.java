/**
 * Stalls, their causes and their culprits. The records are for reading: they may gain
 * components, so their constructors and record patterns are not API.
 */
@NullMarked
package dev.loopmonitor.loop.stall;

import org.jspecify.annotations.NullMarked;
