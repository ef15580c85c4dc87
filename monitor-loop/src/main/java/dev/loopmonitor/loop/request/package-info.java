/**
 * Follows which request a thread works for. Spring Boot applications need none of it.
 */
@NullMarked
package dev.loopmonitor.loop.request;

import org.jspecify.annotations.NullMarked;
