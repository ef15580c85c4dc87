package dev.loopmonitor.loop.internal.book;

import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * A stall, and who answers for it.
 *
 * @param stall the stall
 * @param charge its culprit, if it has one
 */
public record Finding(Stall stall, @Nullable Charge charge) {
}
