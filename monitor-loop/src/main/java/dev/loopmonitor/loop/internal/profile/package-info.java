/**
 * Measures where the loops' time goes, and shares it out among sampled lines. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.profile;

import org.jspecify.annotations.NullMarked;
