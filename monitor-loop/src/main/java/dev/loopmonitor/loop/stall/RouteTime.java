package dev.loopmonitor.loop.stall;

import java.time.Duration;

/**
 * The loop time that belongs to one route. Immutable.
 *
 * @param route the method and pattern, as in {@code GET /stock/{id}}
 * @param time its time
 * @since 0.2.0
 */
public record RouteTime(String route, Duration time) {

}
