/**
 * A client for Hastur agents that is safe to call on an event loop. Start at
 * {@link dev.loopmonitor.hastur.Hastur}.
 */
@NullMarked
package dev.loopmonitor.hastur;

import org.jspecify.annotations.NullMarked;
