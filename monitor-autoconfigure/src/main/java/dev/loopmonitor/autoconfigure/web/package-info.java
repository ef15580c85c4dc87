/**
 * Serves the endpoint over HTTP, with the parts below it.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.web;

import org.jspecify.annotations.NullMarked;
