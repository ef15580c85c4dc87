package dev.loopmonitor.loop.profile;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * The estimated loop time of one route. Immutable.
 *
 * @param route the method and pattern, as in {@code GET /stock/{id}}
 * @param time its time, computing or blocked
 * @param blocked the blocked part, or null if the platform cannot tell
 * @since 0.2.0
 */
public record RouteProfile(String route, Duration time, @Nullable Duration blocked) {
}
