/**
 * What the auto-configuration needs of Termite beyond its API. It may change at any time.
 */
@NullMarked
package dev.loopmonitor.termite.internal;

import org.jspecify.annotations.NullMarked;
