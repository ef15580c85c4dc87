package dev.loopmonitor.loop.internal.publish;

import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * A stall, and who answers for it.
 *
 * @param stall the stall
 * @param culprit its culprit, if it has one
 */
public record AttributedStall(Stall stall, @Nullable CulpritKey culprit) {
}
