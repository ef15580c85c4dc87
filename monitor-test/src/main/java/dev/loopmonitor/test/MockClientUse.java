package dev.loopmonitor.test;

import java.util.UUID;

import reactor.core.scheduler.Schedulers;

/**
 * Notices when a {@code WebTestClient} hands work to a scheduler, as one that is bound to
 * a mock server does with each request. That work belongs on an event loop, and a
 * scheduler would excuse its computing, so it does not show that the test was guarded.
 */
final class MockClientUse implements AutoCloseable {

	private static final String CLIENT_PACKAGE = "org.springframework.test.web.reactive.server.";

	private static final boolean POSSIBLE = has(CLIENT_PACKAGE + "WebTestClient")
			&& has("reactor.core.scheduler.Schedulers");

	private final String key = "dev.loopmonitor.test." + UUID.randomUUID();

	private volatile boolean seen;

	private static boolean has(String type) {
		return MockClientUse.class.getClassLoader().getResource(type.replace('.', '/') + ".class") != null;
	}

	void start() {
		if (POSSIBLE) {
			Schedulers.onScheduleHook(this.key, this::note);
		}
	}

	private Runnable note(Runnable task) {
		if (!this.seen && !Schedulers.isInNonBlockingThread() && StackWalker.getInstance()
			.walk((frames) -> frames.anyMatch((frame) -> frame.getClassName().startsWith(CLIENT_PACKAGE)))) {
			this.seen = true;
		}
		return task;
	}

	boolean wasSeen() {
		return this.seen;
	}

	@Override
	public void close() {
		if (POSSIBLE) {
			Schedulers.resetOnScheduleHook(this.key);
		}
	}

}
