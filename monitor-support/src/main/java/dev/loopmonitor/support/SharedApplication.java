package dev.loopmonitor.support;

import org.jspecify.annotations.Nullable;

/**
 * The application that the process's shared Ecology declares. Ecology writes it and
 * Hastur reads it, so that neither needs the other's jar. Any thread may call it.
 */
public final class SharedApplication {

	private static volatile @Nullable String name;

	private SharedApplication() {
	}

	/**
	 * Returns null until the shared Ecology is read, and if it declares no application.
	 */
	public static @Nullable String name() {
		return name;
	}

	public static void declare(@Nullable String application) {
		name = application;
	}

}
