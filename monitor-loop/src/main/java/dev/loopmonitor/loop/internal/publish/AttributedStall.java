package dev.loopmonitor.loop.internal.publish;

import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * A stall, and who answers for it.
 *
 * @param stall the stall
 * @param culprit its culprit, if it has one
 * @param estimable whether it lacks a culprit only because no stack was spared for it
 */
public record AttributedStall(Stall stall, @Nullable CulpritKey culprit, boolean estimable) {
}
