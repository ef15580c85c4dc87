/**
 * Keeps stalls, ranks culprits, and passes both to the log and the listeners. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.publish;

import org.jspecify.annotations.NullMarked;
