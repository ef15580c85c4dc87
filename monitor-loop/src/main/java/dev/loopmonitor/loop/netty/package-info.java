/**
 * Monitored loops for Netty 4.2, and for Reactor Netty on either version of Netty.
 */
@NullMarked
package dev.loopmonitor.loop.netty;

import org.jspecify.annotations.NullMarked;
