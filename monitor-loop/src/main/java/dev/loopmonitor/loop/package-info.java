/**
 * Watches event loops. Start at {@link dev.loopmonitor.loop.LoopMonitor}.
 */
@NullMarked
package dev.loopmonitor.loop;

import org.jspecify.annotations.NullMarked;
