/**
 * Ties stalls and hot spots to WebFlux requests and their traces.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.requests;

import org.jspecify.annotations.NullMarked;
