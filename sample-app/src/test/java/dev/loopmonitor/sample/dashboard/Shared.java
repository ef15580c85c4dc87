package dev.loopmonitor.sample.dashboard;

import java.util.concurrent.Callable;

import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts each browser and server once for all test classes. JUnit closes them last. */
final class Shared implements BeforeAllCallback {

	private static ExtensionContext.Store store;

	@Override
	public void beforeAll(ExtensionContext context) {
		store = context.getRoot().getStore(ExtensionContext.Namespace.create(Shared.class));
	}

	static Browser browser(Engine engine) {
		return (engine == Engine.CHROMIUM) ? get(Chromium.class, Chromium::new) : get(Firefox.class, Firefox::new);
	}

	static <T extends AutoCloseable> T get(Class<T> type, Callable<T> start) {
		return store.computeIfAbsent(type, (key) -> {
			try {
				return start.call();
			}
			catch (Exception ex) {
				throw new IllegalStateException(type.getSimpleName() + " did not start", ex);
			}
		}, type);
	}

}
