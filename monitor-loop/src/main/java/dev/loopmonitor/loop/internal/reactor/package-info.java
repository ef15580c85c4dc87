/**
 * What the monitor knows of Reactor beyond its API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.reactor;

import org.jspecify.annotations.NullMarked;
