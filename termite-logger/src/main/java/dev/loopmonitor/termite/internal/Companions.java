package dev.loopmonitor.termite.internal;

import java.util.Objects;
import java.util.function.BiFunction;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Lets another module make a {@link Companion} without a public method on the logger. Any
 * thread but an event loop may call it.
 */
public final class Companions {

	private static volatile @Nullable BiFunction<Object, Logger, Companion> factory;

	private Companions() {
	}

	/** For {@code TermiteLogger}, as its class is initialized. */
	public static void makeWith(BiFunction<Object, Logger, Companion> value) {
		factory = value;
	}

	/**
	 * Returns a companion that logs under the Termite logger's component. Until it is
	 * closed, appenders that write to that logger skip the SLF4J logger's events.
	 * @param termite a {@code TermiteLogger}, whose package depends on this one
	 */
	public static Companion of(Object termite, Logger slf4j) {
		return Objects.requireNonNull(factory).apply(termite, slf4j);
	}

}
