package dev.loopmonitor.loop.internal.profile;

/**
 * One route's share of an interval's measured time.
 *
 * @param route the route
 * @param nanos the time
 * @param blocked whether it is blocked time, and not computing
 */
record RouteShare(String route, long nanos, boolean blocked) {
}
