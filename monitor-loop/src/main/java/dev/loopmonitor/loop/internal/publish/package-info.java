/**
 * Keeps stalls and ranks culprits. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.publish;

import org.jspecify.annotations.NullMarked;
